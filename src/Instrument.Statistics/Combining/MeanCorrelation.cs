namespace Instrument.Statistics;

/// <summary>
/// The correlation of the means of simultaneous records. Slow noise dominates a mean and fast noise a reading, so it is taken between
/// moving sums that outlast the autocorrelation (Bartlett's window), not between single readings.
/// </summary>
internal static class MeanCorrelation
{
    /// <summary>The length of the sums that suits a record; 1 for independent readings.</summary>
    public static int Span(Analysis analysis) =>
        analysis.NEff is { } nEff ? (int)Math.Clamp(1 + (3 * ((analysis.N / nEff) - 1)), 1, Math.Max(1, analysis.N / 10)) : 1;

    /// <summary>Of two records of one length, with NaN for holes. Null where either does not vary.</summary>
    public static double? Between(ReadOnlySpan<double> one, ReadOnlySpan<double> other, int span) =>
        (Sums(one, span), Sums(other, span)) is ({ } a, { } b) ? Math.Clamp(Vectors.Dot(a, b), -1, 1) : null;

    /// <summary>
    /// With one span for all, the matrix is always a possible one. A record that does not vary is correlated with nothing.
    /// </summary>
    public static double[][] Matrix(IReadOnlyList<double[]> records, int span)
    {
        double[]?[] sums = [.. records.Select(record => Sums(record, span))];
        static double Product(double[]? a, double[]? b) => a is null || b is null ? 0 : Math.Clamp(Vectors.Dot(a, b), -1, 1);
        return [.. sums.Select((a, i) => sums.Select((b, j) => i == j ? 1 : Product(a, b)).ToArray())];
    }

    /// <summary>The moving sums of the deviations from the mean, scaled to length 1.</summary>
    private static double[]? Sums(ReadOnlySpan<double> record, int span)
    {
        double origin = double.NaN;
        double total = 0;
        int count = 0;
        foreach (double reading in record)
        {
            if (double.IsFinite(reading))
            {
                origin = count == 0 ? reading : origin;
                total += reading - origin;
                count++;
            }
        }

        double[] sums = new double[record.Length + span - 1];
        double mean = total / count;
        double sum = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            sum += i < record.Length && double.IsFinite(record[i]) ? record[i] - origin - mean : 0;
            sum -= i >= span && double.IsFinite(record[i - span]) ? record[i - span] - origin - mean : 0;
            sums[i] = sum;
        }

        double length = count < 2 ? 0 : Vectors.Norm(sums);
        Vectors.Multiply(sums, 1 / length, sums);
        return length > 0 && double.IsFinite(length) ? sums : null;
    }
}
