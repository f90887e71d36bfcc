namespace Instrument.Statistics;

/// <summary>
/// The Allan deviation, plain and overlapping, as NIST Special Publication 1065 defines it. Nothing is removed from the readings.
/// </summary>
public static class AllanDeviation
{
    /// <summary>Of readings that are a level or a frequency. An average that is more than half holes (NaN) is left out.</summary>
    /// <param name="readings">In time order.</param>
    /// <param name="sampleInterval">Seconds between readings.</param>
    /// <param name="factors">How many readings to average; null for 1, 2, 4 and so on. Those too long for the record are left out.</param>
    public static IReadOnlyList<AllanPoint> Of(ReadOnlySpan<double> readings, double sampleInterval = 1, IEnumerable<int>? factors = null)
    {
        double origin = Readings.Sample(readings, 255) is [_, ..] sample ? OrderStatistic.Median(sample) : 0;
        double[] sums = new double[readings.Length + 1];
        int[] counts = new int[readings.Length + 1];
        for (int i = 0; i < readings.Length; i++)
        {
            bool isValid = Readings.IsValid(readings[i]);
            sums[i + 1] = sums[i] + (isValid ? readings[i] - origin : 0);
            counts[i + 1] = counts[i] + (isValid ? 1 : 0);
        }

        return Curve(sums, counts, sampleInterval, factors);
    }

    /// <summary>Of readings that are a phase or time error in seconds; the result is a fractional frequency.</summary>
    /// <param name="phase">In time order, NaN for a hole.</param>
    /// <param name="sampleInterval">Seconds between readings.</param>
    /// <param name="factors">As for <see cref="Of"/>.</param>
    public static IReadOnlyList<AllanPoint> OfPhase(ReadOnlySpan<double> phase, double sampleInterval = 1, IEnumerable<int>? factors = null)
    {
        double[] sums = new double[phase.Length];
        for (int i = 0; i < phase.Length; i++)
        {
            sums[i] = Readings.IsValid(phase[i]) ? phase[i] / sampleInterval : double.NaN;
        }

        return Curve(sums, null, sampleInterval, factors);
    }

    private static List<AllanPoint> Curve(double[] sums, int[]? counts, double sampleInterval, IEnumerable<int>? factors)
    {
        if (!(sampleInterval > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(sampleInterval), sampleInterval, "The sample interval must be above zero.");
        }

        List<AllanEstimate> estimates = [];
        foreach (int m in factors?.Distinct().Order() ?? Enumerable.Range(0, 30).Select(octave => 1 << octave))
        {
            if (m >= 1 && m <= (sums.Length - 1) / 2 && Variance(sums, counts, m, m) is (var plain, > 0 and var terms))
            {
                (double overlapping, long overlappingTerms) = Variance(sums, counts, m, 1);
                estimates.Add(new(m, plain, terms, overlapping, overlappingTerms));
            }
        }

        return AllanLimits.Around(estimates, sampleInterval);
    }

    private static (double Variance, long Terms) Variance(double[] sums, int[]? counts, int m, int stride)
    {
        double squares = 0;
        long terms = 0;
        for (int i = 0; i < sums.Length - (2 * m); i += stride)
        {
            (int first, int second) = counts is null ? (m, m) : (counts[i + m] - counts[i], counts[i + (2 * m)] - counts[i + m]);
            double change = ((sums[i + (2 * m)] - sums[i + m]) / second) - ((sums[i + m] - sums[i]) / first);
            if (2 * Math.Min(first, second) >= m && !double.IsNaN(change))
            {
                squares += change * change;
                terms++;
            }
        }

        return (squares / (2 * terms), terms);
    }
}
