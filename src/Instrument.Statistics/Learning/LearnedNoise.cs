namespace Instrument.Statistics;

/// <summary>
/// The noise of a set-up, taken from a long record of it. In <see cref="AnalysisOptions.Noise"/> it gives a short measurement
/// the interval that its own readings are too few to show. It never changes, so threads may share it.
/// </summary>
public sealed class LearnedNoise
{
    /// <summary>The fewest settled readings that a noise can be learned from.</summary>
    public const int MinReadings = 200;

    // Calling stationary noise wander would narrow the interval, so the evidence must be strong.
    private const double SureWander = 0.65;

    // A record with fewer independent readings has not found its long-term level, if it has one.
    private const double MinEffective = 10;

    private readonly List<(double Frequency, double Amplitude)> _tones;

    private LearnedNoise(List<(Plateau Plateau, RecordAnalysis Analysis)> parts, AnalysisOptions options, string source)
    {
        Source = source;
        SampleInterval = options.SampleInterval;
        Count = parts.Sum(part => part.Plateau.N);
        long wandering = parts.Where(part => IsWander(part.Analysis)).Sum(part => part.Plateau.N);

        // Between items the level is lost, so short stretches say nothing about the long term.
        Wanders = 2 * wandering > Count || parts.Max(part => part.Plateau.N) < MinReadings;
        Table = new(parts.Select(part => (Noise(part.Analysis.Slow!.Record), LevelVariance(part.Analysis))));
        RecordAnalysis longest = parts.MaxBy(part => part.Plateau.N).Analysis;
        _tones = longest.Slow!.Record.Model.Tones.ConvertAll(tone => (tone.Frequency, tone.Amplitude));
        Dither = longest.Dither;
    }

    /// <summary>Where the record came from, in the user's words.</summary>
    public string Source { get; }

    /// <summary>The number of readings that it was learned from.</summary>
    public long Count { get; }

    /// <summary>Seconds between those readings, if known.</summary>
    public double? SampleInterval { get; }

    /// <summary>
    /// Whether the record showed no long-term level. An interval then says how well the next measurement of the same length will agree.
    /// </summary>
    public bool Wanders { get; }

    internal NoiseTable Table { get; }

    internal Dither? Dither { get; }

    /// <summary>The longest measurement that the record can speak for. Stationary noise is followed a little beyond its table.</summary>
    internal double Reach => Wanders ? Table.Longest : 4 * Table.Longest;

    /// <summary>Learns from the settled parts of a record: steps, and the settling after them, are left out.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="source">A name for the record, which results repeat.</param>
    /// <param name="options">How the record is cleaned, and its sample interval. Null for the defaults.</param>
    /// <returns>Null if it has fewer than <see cref="MinReadings"/> settled readings that scatter.</returns>
    public static LearnedNoise? From(ReadOnlySpan<double> readings, string source, AnalysisOptions? options = null) =>
        FromStretches([readings.ToArray()], source, options);

    /// <summary>Pools several records whose levels may differ, such as those of different items.</summary>
    /// <param name="stretches">Each in time order, NaN for a hole.</param>
    /// <param name="source">A name for them, which results repeat.</param>
    /// <param name="options">How they are cleaned, and their sample interval. Null for the defaults.</param>
    /// <returns>Null if they have fewer than <see cref="MinReadings"/> settled readings that scatter.</returns>
    public static LearnedNoise? FromStretches(IEnumerable<double[]> stretches, string source, AnalysisOptions? options = null)
    {
        options = AnalysisOptions.Checked(options) with { Noise = null, KnownAcf = null, Method = IntervalMethod.Calibrated };
        List<(Plateau Plateau, RecordAnalysis Analysis)> parts = [.. stretches.SelectMany(stretch => Plateaus.Analyze(stretch, options))];
        parts.RemoveAll(part => !(part.Analysis.Result.S > 0) || part.Analysis.Slow!.Noise is null);
        return parts.Sum(part => part.Plateau.N) >= MinReadings && new LearnedNoise(parts, options, source) is { Reach: > 0 } noise
            ? noise
            : null;
    }

    /// <summary>The fewest readings whose interval is no wider than this; null if the record shows no such number.</summary>
    /// <param name="halfWidth">The wanted expanded uncertainty.</param>
    /// <param name="p">The coverage probability.</param>
    public long? ReadingsFor(double halfWidth, double p = 0.95)
    {
        for (long n = 1; n <= Reach; n = Math.Max(n + 1, (long)(n * 1.01)))
        {
            if (IntervalOf(n, n, [], 1, p).HalfWidth <= halfWidth)
            {
                return n;
            }
        }

        return null;
    }

    /// <summary>For a mean of so many readings in so many slots, with these tones removed and the variance scaled.</summary>
    internal Interval IntervalOf(long count, long slots, IEnumerable<double> removed, double scale, double p)
    {
        // One record serves many measurements, so its own error does not average out over them.
        const double MaxMargin = 0.03;
        (double variance, double nu) = VarianceOfMean(count);
        variance = Math.Max(variance, VarianceOfMean(slots).Variance) * scale;
        foreach ((double frequency, double amplitude) in TonesLeft(removed, slots))
        {
            double sin = double.SinPi(frequency * slots);
            variance += Math.Pow(amplitude * sin / (slots * double.SinPi(frequency)), 2) * (Wanders ? sin * sin : 0.5);
        }

        double u = Math.Sqrt(variance) * (1 + Math.Min(1 / Math.Sqrt(2 * nu), MaxMargin));
        double k = StudentDistribution.Factor(p, nu);
        return new("learned", p, u, k, k * u, nu);
    }

    internal bool HasTone(double frequency, long slots) => _tones.Exists(tone => Math.Abs(frequency - tone.Frequency) * slots < 1);

    /// <summary>The tones that a measurement still holds: a short one cannot find them.</summary>
    internal IEnumerable<(double Frequency, double Amplitude)> TonesLeft(IEnumerable<double> removed, long slots) =>
        _tones.Where(tone => !removed.Any(frequency => Math.Abs(frequency - tone.Frequency) * slots < 1));

    internal (double Variance, double Nu) VarianceOfMean(double n)
    {
        NoiseRow row = Table.At(n);
        if (Wanders)
        {
            return (row.Allan, row.AllanNu);
        }

        // Where the variance has begun to fall as 1/n, a shorter window knows it better than the few long ones.
        NoiseRow sure = Table.At(Table.Longest / 8);
        NoiseRow before = Table.At(sure.Length / 4);
        double Density(NoiseRow at) => at.Length * at.Variance;
        bool isFlat =
            n > sure.Length && Density(sure) < 1.4 * Density(before) && Density(row) < Density(sure) * (1 + (2 / Math.Sqrt(row.Nu)));
        row = isFlat ? sure : row;
        return (Density(row) / n, row.Nu);
    }

    private static bool IsWander(RecordAnalysis analysis) =>
        analysis.Result.Cleaning.TrendDegree > 0 || analysis.Slow!.Noise!.WanderProbability > SureWander
        || Math.Pow(analysis.Result.S!.Value, 2) < MinEffective * LevelVariance(analysis);

    // The default interval is about 1.2 times the true one.
    private static double LevelVariance(RecordAnalysis analysis) => Math.Pow(analysis.Slow!.Interval(0.95)!.U / 1.2, 2);

    /// <summary>A trend stays in: the next measurement will differ by it too.</summary>
    private static double[] Noise(CleanedRecord record)
    {
        double[] noise = new double[record.Slots];
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = record.Used[i] ? record.Residual[i] + record.Model.Trend(i) - record.Model.MeanTrend : double.NaN;
        }

        return noise;
    }
}
