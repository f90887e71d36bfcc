namespace Instrument.Statistics;

/// <summary>The polynomials of degree 0 to 3 over a record's bins. They depend on where its readings lie, and not on their values.</summary>
internal sealed class TrendBasis
{
    public const int MaxDegree = 3;

    // A stand analyses one window after another, and most have the same length and no holes.
    [ThreadStatic]
    private static TrendBasis? LastComplete;

    private readonly int _slots;

    private TrendBasis(CleanedRecord record, Bins bins)
    {
        _slots = record.Slots;
        var values = new double[MaxDegree + 1][];
        for (int degree = 0; degree <= MaxDegree; degree++)
        {
            values[degree] = new double[bins.Length];
            for (int b = 0; b < bins.Length; b++)
            {
                values[degree][b] = record.Model.Basis(degree, bins.Times[b]);
            }
        }

        Values = values;
        Columns = Array.ConvertAll(values[1..], bins.TransformLevels);
    }

    /// <summary>By degree, the value in each bin.</summary>
    public IReadOnlyList<double[]> Values { get; }

    /// <summary>The cosine coefficients of the degrees 1 to 3.</summary>
    public IReadOnlyList<double[]> Columns { get; }

    public static TrendBasis Of(CleanedRecord record, Bins bins)
    {
        if (record.Count < record.Slots)
        {
            return new(record, bins);
        }

        return LastComplete?._slots == record.Slots ? LastComplete : LastComplete = new(record, bins);
    }
}
