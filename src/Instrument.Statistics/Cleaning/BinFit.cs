namespace Instrument.Statistics;

/// <summary>A least-squares fit to a record's bins that grows one column at a time, by Gram-Schmidt.</summary>
internal sealed class BinFit
{
    private readonly double[] _roots;
    private readonly List<double[]> _basis;

    public BinFit(Bins bins, double[] sums)
    {
        _roots = new double[bins.Length];
        _basis = [];
        Residual = new double[bins.Length];
        for (int b = 0; b < bins.Length; b++)
        {
            _roots[b] = Math.Sqrt(bins.Counts[b]);
            Residual[b] = bins.Counts[b] > 0 ? sums[b] / _roots[b] : 0;
        }
    }

    private BinFit(BinFit other)
    {
        _roots = other._roots;
        _basis = [.. other._basis];
        Residual = [.. other.Residual];
    }

    /// <summary>Like every vector here, scaled by the root of each bin's count, so that plain sums of squares are weighted ones.</summary>
    public double[] Residual { get; }

    public IReadOnlyList<double[]> Basis => _basis;

    public ReadOnlySpan<double> Roots => _roots;

    public double Left => Vectors.SumOfSquares(Residual);

    /// <summary>The fitted level in each bin that has readings.</summary>
    public List<double> Levels(double[] sums) =>
        [.. Enumerable.Range(0, sums.Length).Where(b => _roots[b] > 0).Select(b => ((sums[b] / _roots[b]) - Residual[b]) / _roots[b])];

    /// <summary>A copy with one more column, given by its value in each bin, and that column's coefficient.</summary>
    public (BinFit Fit, double Coefficient) With(ReadOnlySpan<double> values)
    {
        BinFit grown = new(this);
        double[] column = new double[_roots.Length];
        Vectors.Multiply(values, _roots, column);
        double before = Vectors.Norm(column);
        foreach (double[] earlier in _basis)
        {
            Vectors.MultiplyAdd(earlier, -Vectors.Dot(earlier, column), column, column);
        }

        double norm = Vectors.Norm(column);
        if (norm <= 1e-8 * before)
        {
            return (grown, 0);
        }

        Vectors.Multiply(column, 1 / norm, column);
        double share = Vectors.Dot(column, Residual);
        Vectors.MultiplyAdd(column, -share, Residual, grown.Residual);
        grown._basis.Add(column);
        return (grown, share / norm);
    }

    /// <summary>How much a column that is zero after these first values would take from <see cref="Left"/>.</summary>
    public double Gain(Span<double> values)
    {
        Vectors.Multiply(values, _roots.AsSpan(0, values.Length), values);
        double whole = Vectors.SumOfSquares(values);
        double fresh = whole;
        foreach (double[] earlier in _basis)
        {
            fresh -= Math.Pow(Vectors.Dot(values, earlier.AsSpan(0, values.Length)), 2);
        }

        return fresh > 1e-10 * whole ? Math.Pow(Vectors.Dot(values, Residual.AsSpan(0, values.Length)), 2) / fresh : 0;
    }
}
