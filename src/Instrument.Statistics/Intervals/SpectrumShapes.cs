namespace Instrument.Statistics;

/// <summary>
/// The fixed grid of noise spectra that a record is weighed against. Frequency j counts half-periods over the record,
/// so j is also the index of a cosine coefficient.
/// </summary>
internal sealed class SpectrumShapes
{
    public const int MaxCoefficients = 128;

    private static readonly SpectrumShapes?[] Tables = new SpectrumShapes?[MaxCoefficients + 1];

    private readonly int _width;
    private readonly double[] _levels;
    private readonly double[] _inverses;
    private readonly double[] _logSums;

    private SpectrumShapes(int q)
    {
        List<SpectrumShape> shapes = ShapeFamilies.For(q);
        Families = shapes.ConvertAll(shape => shape.Family);
        _width = q;
        _levels = new double[shapes.Count * q];
        _inverses = new double[shapes.Count * q];
        _logSums = new double[shapes.Count * (q + 1)];
        LogPriors = new double[shapes.Count];
        MeanFactors = new double[shapes.Count];
        LooksLikeWander = new bool[shapes.Count];
        for (int m = 0; m < shapes.Count; m++)
        {
            SpectrumShape shape = shapes[m];
            for (int j = 0; j < q; j++)
            {
                double level = shape.At(j + 1);
                _levels[(m * q) + j] = level;
                _inverses[(m * q) + j] = 1 / level;
                _logSums[(m * (q + 1)) + j + 1] = _logSums[(m * (q + 1)) + j] + Math.Log(level);
            }

            LogPriors[m] = Math.Log(shape.Prior);
            MeanFactors[m] = RecordWindow.Average(shape.At, shape.Family.Wanders);
            LooksLikeWander[m] = shape.Family.Wanders || shape.At(1) > 1.5 * shape.At(2);
        }
    }

    public int Count => LogPriors.Length;

    public IReadOnlyList<ShapeFamily> Families { get; }

    public double[] LogPriors { get; }

    /// <summary>n times the variance of the mean under each shape.</summary>
    public double[] MeanFactors { get; }

    /// <summary>Whether a shape wanders, or levels off only beyond what the record can show.</summary>
    public bool[] LooksLikeWander { get; }

    /// <summary>Tables come in steps of about a fifth, so that a growing record does not build one for every length.</summary>
    public static SpectrumShapes For(int coefficients)
    {
        int q = (int)Math.Round(Math.Pow(2, Math.Ceiling((4 * Math.Log2(coefficients)) - 1e-9) / 4));
        q = Math.Clamp(q, coefficients, MaxCoefficients);
        return Tables[q] ??= new SpectrumShapes(q);
    }

    /// <summary>S(j) for j from 1.</summary>
    public ReadOnlySpan<double> Levels(int shape, int length) => _levels.AsSpan(shape * _width, length);

    /// <summary>1/S(j) for j from 1.</summary>
    public ReadOnlySpan<double> Inverse(int shape, int length) => _inverses.AsSpan(shape * _width, length);

    /// <summary>Σ log S(j) over the coefficients in a band.</summary>
    public double LogSum(int shape, Band band)
    {
        ReadOnlySpan<double> sums = _logSums.AsSpan(shape * (_width + 1), _width + 1);
        double total = sums[band.End];
        foreach (int dropped in band.Dropped)
        {
            total -= sums[dropped + 1] - sums[dropped];
        }

        return total;
    }
}
