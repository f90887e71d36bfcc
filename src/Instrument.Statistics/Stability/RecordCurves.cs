namespace Instrument.Statistics;

/// <summary>The curves of a record in memory.</summary>
internal static class RecordCurves
{
    private const int MaxAcfPoints = 400;
    private const int MaxHistogramReadings = 100_000;

    public static Curves Of(ReadOnlySpan<double> readings, CleanedRecord record, Analysis result, AnalysisOptions options, double? step)
    {
        double interval = options.SampleInterval ?? 1;
        double[] series = new double[record.Slots];
        for (int i = 0; i < series.Length; i++)
        {
            series[i] = record.Used[i] ? readings[i] - record.Model.Origin - record.Model.Trend(i) : double.NaN;
        }

        List<SpectrumPoint> spectrum = NoiseSpectrum.Of(series, interval);

        // The trend stays in the Allan deviation: it describes the source, and published tables keep it too.
        for (int i = 0; i < series.Length; i++)
        {
            series[i] = record.Used[i] ? record.Residual[i] + record.Model.Trend(i) : double.NaN;
        }

        IReadOnlyList<AllanPoint> allan = AllanDeviation.Of(series, interval);
        double[] sums = Autocorrelation.Sums(record.Residual, (int)Math.Min(ShownLags(result), record.Slots));
        return new(Acf(sums.Length, lag => sums[lag] / sums[0], result.N), spectrum, allan, Histogram(record, result, step))
        {
            Averaging = Averaging(record.Model.Degree == 0 ? allan : OfNoise(record, series, interval), result, options),
        };
    }

    public static long ShownLags(Analysis result) => Math.Max(40, 3 * (result.LagCutoff ?? 0));

    /// <summary>With Bartlett's limits, which grow with the correlation at shorter lags.</summary>
    public static List<AcfPoint> Acf(long lags, Func<long, double> at, long count)
    {
        long stride = (lags + MaxAcfPoints - 1) / MaxAcfPoints;
        List<AcfPoint> points = [new(0, 1, 0)];
        double squares = 0;
        for (long lag = 1; lag < lags; lag += stride)
        {
            double r = at(lag);
            points.Add(new(lag, r, 1.96 * Math.Sqrt((1 + (2 * squares)) / count)));
            squares += stride * r * r;
        }

        return points;
    }

    /// <summary>
    /// Before the correlation time, neighbouring averages agree because they share their noise, not because they are right:
    /// there the Allan deviation understates, and one reading's spread takes its place.
    /// </summary>
    public static List<AveragingPoint> Averaging(IEnumerable<AllanPoint> allan, Analysis result, AnalysisOptions options)
    {
        double k = StudentDistribution.NormalFactor(options.CoverageProbability);
        double each = result.N / result.NEff!.Value;
        List<AveragingPoint> points = [];
        foreach (AllanPoint point in allan)
        {
            double m = point.Tau / (options.SampleInterval ?? 1);
            double correlated = each > 1.5 && m < 4 * each ? result.S!.Value * Math.Sqrt(each / (each + m - 1)) : 0;
            points.Add(new(point.Tau, k * Math.Max(point.Overlapping, correlated), k * result.S!.Value / Math.Sqrt(m)));
        }

        return points;
    }

    /// <summary>A drift that the result has removed is no part of its uncertainty.</summary>
    private static IReadOnlyList<AllanPoint> OfNoise(CleanedRecord record, double[] buffer, double interval)
    {
        for (int i = 0; i < buffer.Length; i++)
        {
            buffer[i] = record.Used[i] ? record.Residual[i] : double.NaN;
        }

        return AllanDeviation.Of(buffer, interval);
    }

    /// <summary>Bars are a whole number of codes wide, or codes would beat against them.</summary>
    private static List<HistogramBin> Histogram(CleanedRecord record, Analysis result, double? step)
    {
        double[] noise = [.. record.Residual.Where((_, i) => record.Used[i])];
        double low = noise.Min();
        double high = noise.Max();
        int bars = Math.Clamp((int)(2 * Math.Cbrt(noise.Length)), 3, 60);
        double width = (high - low) / bars;
        if (step is double q)
        {
            low -= q / 2;
            width = Math.Ceiling(width / q) * q;
            bars = (int)((high - low) / width) + 1;
        }

        long[] counts = new long[bars];
        Array.ForEach(noise, value => counts[Math.Min((int)((value - low) / width), bars - 1)]++);
        FittedDistribution fitted = FittedDistribution.Named(
            result.Distribution?.Law ?? "normal", DistributionCheck.Thinned(record, Math.Min(noise.Length, MaxHistogramReadings), step));
        double mean = result.Mean!.Value;
        return [.. counts.Select((count, bar) => (count, from: low + (bar * width))).Select(bar =>
            new HistogramBin(
                mean + bar.from,
                mean + bar.from + width,
                bar.count,
                noise.Length * (fitted.Cdf(bar.from + width) - fitted.Cdf(bar.from))))];
    }
}
