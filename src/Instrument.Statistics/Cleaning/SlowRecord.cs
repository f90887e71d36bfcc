namespace Instrument.Statistics;

/// <summary>A record in bins, with outliers and tones out and its trend still in: what trends and transients are judged on.</summary>
internal sealed class SlowRecord
{
    private readonly double[][] _polynomials = new double[4][];

    public SlowRecord(CleanedRecord record)
    {
        SignalModel model = record.Model;
        Bins = new Bins(record.Residual, record.Used, record.Count);
        Touched = ToneSearch.Touched(record, Bins);
        Sums = Bins.Column(model.Trend);
        Vectors.MultiplyAdd(Sums, 1, Bins.Sums, Sums);
        Coefficients = Bins.Transform(Sums);
        for (int degree = 0; degree <= 3; degree++)
        {
            _polynomials[degree] = new double[Bins.Length];
            for (int b = 0; b < Bins.Length; b++)
            {
                _polynomials[degree][b] = model.Basis(degree, Bins.Times[b]);
            }
        }

        TrendColumns = [.. _polynomials.Skip(1).Select(Transform)];
    }

    public Bins Bins { get; }

    public double[] Sums { get; }

    public double[] Coefficients { get; }

    public HashSet<int> Touched { get; }

    /// <summary>The coefficients of the polynomials of degree 1 to 3.</summary>
    public IReadOnlyList<double[]> TrendColumns { get; }

    public double[] Polynomial(int degree) => _polynomials[degree];

    /// <summary>The coefficients of a function given by its value in each bin.</summary>
    public double[] Transform(double[] values)
    {
        double[] sums = new double[values.Length];
        Vectors.Multiply(values, Bins.Counts, sums);
        return Bins.Transform(sums);
    }
}
