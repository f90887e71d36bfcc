namespace Instrument.Statistics;

/// <summary>The one-sided noise density of a record: a Hann-windowed periodogram, averaged in bands that widen with frequency.</summary>
internal static class NoiseSpectrum
{
    private const double BandsPerDecade = 60;

    /// <param name="noise">Zero-mean, NaN in holes.</param>
    /// <param name="interval">The time between values.</param>
    public static List<SpectrumPoint> Of(ReadOnlySpan<double> noise, double interval)
    {
        double[] windowed = new double[noise.Length];
        double weight = 0;
        for (int i = 0; i < noise.Length; i++)
        {
            double sin = double.SinPi((i + 0.5) / noise.Length);
            double window = double.IsNaN(noise[i]) ? 0 : sin * sin;
            windowed[i] = window == 0 ? 0 : window * noise[i];
            weight += window * window;
        }

        int size = Fourier.SizeFor(noise.Length);
        ReadOnlySpan<double> power = Fourier.Power(windowed, Fourier.Plan(size), new double[size + 2]).Span;
        List<SpectrumPoint> points = [];
        for (int from = (int)Math.Ceiling((double)size / noise.Length), to; from < power.Length; from = to)
        {
            to = Math.Clamp((int)(from * Math.Pow(10, 1 / BandsPerDecade)), from + 1, power.Length);
            double sum = 0;
            foreach (double value in power[from..to])
            {
                sum += value;
            }

            points.Add(new((from + to - 1) / (2.0 * size * interval), Math.Sqrt(2 * interval * sum / ((to - from) * weight))));
        }

        return points;
    }
}
