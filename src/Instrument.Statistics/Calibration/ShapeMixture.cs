using MathNet.Numerics.RootFinding;

namespace Instrument.Statistics;

/// <summary>
/// The calibrated interval. Every spectrum shape is weighed by its Whittle likelihood, with the scale integrated out;
/// each gives a Student law for the error of the mean, and the interval is a quantile of their mixture.
/// </summary>
internal sealed class ShapeMixture
{
    private const double Negligible = 1e-9;

    private readonly SpectrumShapes _shapes;
    private readonly double[] _weights;
    private readonly double[] _scales;
    private readonly int _nu;

    public ShapeMixture(ReadOnlySpan<double> coefficients, IReadOnlySet<int> dropped)
    {
        _shapes = SpectrumShapes.For(coefficients.Length);
        Band band = Band.Of(coefficients, dropped);
        double[] power = band.Products(coefficients, coefficients);
        _nu = band.Count;
        (_weights, _scales) = (new double[_shapes.Count], new double[_shapes.Count]);
        if (_nu == 0 || !(Vectors.Sum(power) > 0))
        {
            return;
        }

        for (int m = 0; m < _shapes.Count; m++)
        {
            _scales[m] = Vectors.Dot(power, _shapes.Inverse(m, band.End)) / _nu;
            _weights[m] = _shapes.LogPriors[m] - (0.5 * (_shapes.LogSum(m, band) + (_nu * Math.Log(_scales[m]))));
        }

        Normalise(_weights);
        for (int m = 0; m < _shapes.Count; m++)
        {
            Wander += _shapes.LooksLikeWander[m] ? _weights[m] : 0;
        }

        HasPower = true;
    }

    /// <summary>False where the slow part of the record is exactly flat, so that nothing can be estimated.</summary>
    public bool HasPower { get; }

    /// <summary>The probability that the noise wanders (1/f or a random walk), so that its mean never settles.</summary>
    public double Wander { get; }

    // Student's law has no variance at ν ≤ 2; its scale stands in.
    private double VarianceRatio => _nu > 2 ? _nu / (_nu - 2.0) : 1;

    /// <summary>Turns logarithms of weights into weights that sum to 1.</summary>
    public static void Normalise(Span<double> logWeights)
    {
        double top = Vectors.Max(logWeights);
        foreach (ref double weight in logWeights)
        {
            weight = weight - top < -30 ? 0 : Math.Exp(weight - top);
        }

        Vectors.Multiply(logWeights, 1 / Vectors.Sum(logWeights), logWeights);
    }

    /// <summary>The interval for a mean whose variance on white noise is that of one reading over <paramref name="count"/>.</summary>
    public Interval Interval(double p, double count)
    {
        const double Usual = 0.95;
        List<(double Weight, double Variance)> laws = MergedLaws();
        double variance = 0;
        laws.ForEach(law => variance += law.Weight * law.Variance);
        double halfWidth = Quantile(laws, p) / Math.Sqrt(count);

        // One improbable wandering shape can rule the variance. It would give k < 1.96, and swell every budget that takes this u.
        double usual = p == Usual ? halfWidth : Quantile(laws, Usual) / Math.Sqrt(count);
        double u = Math.Min(Math.Sqrt(variance * VarianceRatio / count), usual / StudentLaw.NormalFactor(Usual));
        return new("calibrated", p, u, halfWidth / u, halfWidth, StudentLaw.DegreesFor(p, halfWidth / u));
    }

    /// <summary>The standard uncertainty of a column's least-squares coefficient under this noise.</summary>
    public double CoefficientUncertainty(ReadOnlySpan<double> column)
    {
        double variance = 0;
        for (int m = 0; m < _shapes.Count; m++)
        {
            ReadOnlySpan<double> inverse = _weights[m] > 1e-5 ? _shapes.Inverse(m, column.Length) : [];
            for (int j = 0; j < inverse.Length; j++)
            {
                variance += _weights[m] * _scales[m] * column[j] * column[j] / inverse[j];
            }
        }

        return Math.Sqrt(variance * VarianceRatio) / Vectors.SumOfSquares(column);
    }

    private double Quantile(List<(double Weight, double Variance)> laws, double p)
    {
        double Shortfall(double logWidth)
        {
            double width = Math.Exp(logWidth);
            double outside = 0;
            foreach ((double weight, double variance) in laws)
            {
                outside += weight * (1 - StudentLaw.Inside(width / Math.Sqrt(variance), _nu));
            }

            return outside - (1 - p);
        }

        double t = StudentLaw.Factor(p, _nu);
        (double low, double high) = (Math.Log(0.99 * t * Math.Sqrt(laws[0].Variance)), Math.Log(1.01 * t * Math.Sqrt(laws[^1].Variance)));
        return Math.Exp(Brent.TryFindRoot(Shortfall, low, high, 1e-9, 100, out double root) ? root : high);
    }

    // Hundreds of shapes give nearly the same law; merging those within 4 % of u makes the quantile cheap. Narrowest first.
    private List<(double Weight, double Variance)> MergedLaws()
    {
        const int Groups = 512;
        const double GroupsPerLog = 12;
        Span<double> weights = stackalloc double[Groups];
        Span<double> variances = stackalloc double[Groups];
        int likeliest = Vectors.IndexOfMax(_weights);
        double middle = _scales[likeliest] * _shapes.MeanFactors[likeliest];
        for (int m = 0; m < _shapes.Count; m++)
        {
            if (_weights[m] > Negligible)
            {
                double variance = _scales[m] * _shapes.MeanFactors[m];
                int group = Math.Clamp((int)((Groups / 2) + 0.5 + (GroupsPerLog * Math.Log(variance / middle))), 0, Groups - 1);
                weights[group] += _weights[m];
                variances[group] += _weights[m] * variance;
            }
        }

        List<(double, double)> laws = [];
        for (int group = 0; group < Groups; group++)
        {
            if (weights[group] > 0)
            {
                laws.Add((weights[group], variances[group] / weights[group]));
            }
        }

        return laws;
    }
}
