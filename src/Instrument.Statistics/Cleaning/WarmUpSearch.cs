namespace Instrument.Statistics;

/// <summary>Fits an exponential decay from the first reading.</summary>
/// <param name="record">The record.</param>
/// <param name="polynomials">Its fits of degree 0 to 3.</param>
/// <param name="noise">Its noise level, as the variance of one reading.</param>
internal sealed class WarmUpSearch(SlowRecord record, BinFit[] polynomials, double noise)
{
    private const double Significance = 2e-4;

    private readonly Bins _bins = record.Bins;

    /// <summary>A decay to a level, or a quick one to a slope. It must fit better than the polynomial with as many unknowns.</summary>
    public (Transient?, double Left) Find()
    {
        double span = _bins.Times[^1];
        (double Time, double Gain) level = BestDecay(polynomials[0], span / 2);
        (double Time, double Gain) slope = BestDecay(polynomials[1], span / 10);
        double levelLeft = polynomials[0].Left - level.Gain;
        double slopeLeft = polynomials[1].Left - slope.Gain;
        int degree = slopeLeft < levelLeft - (TransientSearch.MinGain * noise) ? 1 : 0;
        ((double time, double gain), double left) = degree == 0 ? (level, levelLeft) : (slope, slopeLeft);
        if (gain < TransientSearch.MinGain * noise
            || left > polynomials[degree + 2].Left + noise
            || left > polynomials[1].Left - (4 * noise))
        {
            return (null, 0);
        }

        double[] values = Array.ConvertAll(_bins.Times, t => Math.Exp(-Math.Min(t / time, 40)));
        List<double[]> columns = [.. record.TrendColumns.Take(degree), _bins.TransformLevels(values)];
        if (new BandRegression(record.Coefficients, columns, record.Touched).PValue(degree) > Significance)
        {
            return (null, 0);
        }

        // Settled once what is left of the decay is below the noise, and moves the mean of the rest by a tenth of its uncertainty.
        (BinFit decay, double size) = polynomials[degree].With(values);
        double sigma = Math.Sqrt(Math.Max(left / _bins.Length, 1e-24 * size * size));
        double tolerated = Math.Min(sigma / 2, 0.1 * sigma * Math.Sqrt(_bins.Total) / time);
        double settled = Math.Ceiling(time * Math.Max(Math.Log(Math.Abs(size) / tolerated), 2));
        LevelPath path = LevelPath.Through(decay.Levels(record.Sums), 2 * Math.Max(sigma, Math.Sqrt(noise)));
        return (new Transient(IsStep: false, size, time, settled, path), left);
    }

    private (double Time, double Gain) BestDecay(BinFit fit, double longest)
    {
        double[] buffer = new double[_bins.Length];
        double Gain(double time)
        {
            int end = Array.BinarySearch(_bins.Times, 20 * time);
            Span<double> values = buffer.AsSpan(0, Math.Max(end < 0 ? ~end : end, 1));
            Vectors.Multiply(_bins.Times.AsSpan(0, values.Length), -1 / time, values);
            Vectors.Exp(values);
            return fit.Gain(values);
        }

        (double Time, double Gain) best = (longest, 0);
        void Try(double time) => best = time <= longest && Gain(time) is var gain && gain > best.Gain ? (time, gain) : best;
        for (double time = longest; time >= 2 * _bins.Width; time /= 2)
        {
            Try(time);
        }

        // The better the fit, the more its time constant matters.
        double left = fit.Left;
        double Precision() => Math.Max(0.0005, 0.2 * Math.Sqrt(Math.Max(left - best.Gain, 0) / left));
        for (double ratio = Math.Sqrt(2);
            ratio > 1 + Precision() && best.Gain > TransientSearch.MinGain * noise / 2;
            ratio = Math.Sqrt(ratio))
        {
            double middle = best.Time;
            Try(middle * ratio);
            Try(middle / ratio);
        }

        return best;
    }
}
