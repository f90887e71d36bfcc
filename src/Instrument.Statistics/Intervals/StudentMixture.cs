using MathNet.Numerics.RootFinding;

namespace Instrument.Statistics;

/// <summary>The distribution of an estimate's error where the noise is uncertain: a weighted sum of scaled Student distributions.</summary>
internal sealed class StudentMixture
{
    private const double NegligibleWeight = 1e-9;
    private const int Groups = 512;
    private const double GroupsPerLog = 12;

    // Narrowest first.
    private readonly List<(double Weight, double Variance)> _components = [];
    private readonly int _nu;

    /// <summary>Hundreds of components are nearly the same; merging those within 4 % of u makes the quantile cheap.</summary>
    /// <param name="weights">They sum to 1.</param>
    /// <param name="variances">The square of each component's scale.</param>
    /// <param name="nu">The degrees of freedom of all.</param>
    public StudentMixture(ReadOnlySpan<double> weights, ReadOnlySpan<double> variances, int nu)
    {
        _nu = nu;
        Span<double> groupWeights = stackalloc double[Groups];
        Span<double> groupVariances = stackalloc double[Groups];
        double middle = variances[Vectors.IndexOfMax(weights)];
        for (int m = 0; m < weights.Length; m++)
        {
            if (weights[m] > NegligibleWeight)
            {
                int group = Math.Clamp((int)((Groups / 2) + 0.5 + (GroupsPerLog * Math.Log(variances[m] / middle))), 0, Groups - 1);
                groupWeights[group] += weights[m];
                groupVariances[group] += weights[m] * variances[m];
            }
        }

        for (int group = 0; group < Groups; group++)
        {
            if (groupWeights[group] > 0)
            {
                _components.Add((groupWeights[group], groupVariances[group] / groupWeights[group]));
            }
        }
    }

    public double Variance => _components.Sum(component => component.Weight * component.Variance) * VarianceRatio(_nu);

    /// <summary>The variance of Student's distribution. At ν ≤ 2 it has none, and its scale stands in.</summary>
    public static double VarianceRatio(int nu) => nu > 2 ? nu / (nu - 2.0) : 1;

    public Interval Interval(string method, double p)
    {
        const double Usual = 0.95;
        double halfWidth = HalfWidth(p);

        // One improbable wandering shape can dominate the variance. It would give k < 1.96, and swell every budget that takes this u.
        double u = Math.Min(Math.Sqrt(Variance), (p == Usual ? halfWidth : HalfWidth(Usual)) / StudentDistribution.NormalFactor(Usual));
        return new(method, p, u, halfWidth / u, halfWidth, StudentDistribution.DegreesFor(p, halfWidth / u));
    }

    /// <summary>The half-width of the central interval of probability p.</summary>
    public double HalfWidth(double p)
    {
        double[] weights = [.. _components.Select(component => component.Weight)];
        double[] inverseScales = [.. _components.Select(component => 1 / Math.Sqrt(component.Variance))];
        double[] inside = new double[weights.Length];
        double total = Vectors.Sum(weights);
        double Shortfall(double logWidth)
        {
            Vectors.Multiply(inverseScales, Math.Exp(logWidth), inside);
            StudentDistribution.ToInside(inside, _nu);
            return total - Vectors.Dot(weights, inside) - (1 - p);
        }

        double t = StudentDistribution.Factor(p, _nu);
        double low = Math.Log(0.99 * t * Math.Sqrt(_components[0].Variance));
        double high = Math.Log(1.01 * t * Math.Sqrt(_components[^1].Variance));
        return Math.Exp(Brent.TryFindRoot(Shortfall, low, high, 1e-9, 100, out double root) ? root : high);
    }
}
