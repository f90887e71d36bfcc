namespace Instrument.Statistics;

/// <summary>A record in bins, with outliers and tones out and its trend still in: what trends and transients are judged on.</summary>
internal sealed class SlowRecord
{
    private readonly TrendBasis _basis;

    public SlowRecord(CleanedRecord record)
    {
        Bins = new Bins(record.Residual, record.Used, record.Count);
        Touched = ToneSearch.Touched(record, Bins);
        Sums = Bins.Column(record.Model.Trend);
        Vectors.MultiplyAdd(Sums, 1, Bins.Sums, Sums);
        Coefficients = Bins.Transform(Sums);
        _basis = TrendBasis.Of(record, Bins);
    }

    public Bins Bins { get; }

    public double[] Sums { get; }

    public double[] Coefficients { get; }

    public HashSet<int> Touched { get; }

    /// <summary>The coefficients of the polynomials of degree 1 to 3.</summary>
    public IReadOnlyList<double[]> TrendColumns => _basis.Columns;

    public double[] Polynomial(int degree) => _basis.Values[degree];
}
