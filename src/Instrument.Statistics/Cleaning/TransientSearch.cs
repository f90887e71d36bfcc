namespace Instrument.Statistics;

/// <summary>
/// Looks for steps and for an exponential warm-up. Least squares proposes; the test that allows for autocorrelation decides,
/// since correlated noise is full of things that look like both.
/// </summary>
internal static class TransientSearch
{
    /// <summary>A column must explain this many times the noise level before it is worth a test.</summary>
    public const double MinGain = 16;

    private const int MinReadings = 24;

    public static Transient? Find(SlowRecord record)
    {
        if (record.Bins.Total < MinReadings)
        {
            return null;
        }

        var polynomials = new BinFit[4];
        BinFit fit = new(record.Bins, record.Sums);
        for (int degree = 0; degree < polynomials.Length; degree++)
        {
            polynomials[degree] = fit = fit.With(record.Polynomial(degree)).Fit;
        }

        if (polynomials[1].Left <= 1e-22 * polynomials[0].Left)
        {
            return null;
        }

        double noise = NoiseLevel(record.Coefficients, polynomials[1].Residual);
        (Transient? step, double stepLeft) = new StepSearch(record, polynomials, noise).Find();
        (Transient? warmUp, double warmUpLeft) = new WarmUpSearch(record, polynomials, noise).Find();
        return warmUp is not null && (step is null || warmUpLeft <= stepLeft + (MinGain * noise)) ? warmUp : step;
    }

    /// <summary>
    /// Anticorrelated noise is quiet at low frequencies, yet its first and last readings look like short steps,
    /// so the scatter of neighbouring bins is a floor.
    /// </summary>
    private static double NoiseLevel(double[] coefficients, double[] bins)
    {
        const double MedianOfChiSquare = 0.455;
        int stride = (bins.Length / 256) + 1;
        double[] changes =
            [.. Enumerable.Range(0, (bins.Length - 1) / stride).Select(i => Math.Pow(bins[(i * stride) + 1] - bins[i * stride], 2) / 2)];
        double low = OrderStatistic.Median(Array.ConvertAll(coefficients, value => value * value));
        return Math.Max(low, changes.Length > 0 ? OrderStatistic.Median(changes) : 0) / MedianOfChiSquare;
    }
}
