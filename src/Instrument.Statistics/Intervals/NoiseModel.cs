namespace Instrument.Statistics;

/// <summary>
/// What a record's residuals say about its noise at low frequencies. Every spectrum shape is weighed by its Whittle likelihood, with the
/// scale integrated out. The uncertainty of any slow estimate, such as the mean or the slope, is a mixture over those shapes.
/// </summary>
internal sealed class NoiseModel
{
    private readonly SpectrumShapes _shapes;
    private readonly double[] _weights;
    private readonly double[] _scales;
    private readonly int _nu;

    private NoiseModel(SpectrumShapes shapes, Band band, double[] power)
    {
        _shapes = shapes;
        _nu = band.Count;
        _weights = new double[_shapes.Count];
        _scales = new double[_shapes.Count];
        for (int m = 0; m < _shapes.Count; m++)
        {
            _scales[m] = Vectors.Dot(power, _shapes.Inverse(m, band.End)) / _nu;
            _weights[m] = _shapes.LogPriors[m] - (0.5 * (_shapes.LogSum(m, band) + (_nu * Math.Log(_scales[m]))));
        }

        Normalise(_weights);
        for (int m = 0; m < _shapes.Count; m++)
        {
            WanderProbability += _shapes.LooksLikeWander[m] ? _weights[m] : 0;
        }
    }

    /// <summary>The probability that the noise wanders (1/f or a random walk), so that its mean never settles.</summary>
    public double WanderProbability { get; }

    /// <summary>Null where the slow part of the residuals is exactly flat, so that nothing can be estimated.</summary>
    /// <param name="coefficients">The residuals' lowest cosine coefficients, from <see cref="Bins.Transform"/>.</param>
    /// <param name="dropped">Those that a fit has emptied.</param>
    public static NoiseModel? Fit(ReadOnlySpan<double> coefficients, IReadOnlySet<int> dropped)
    {
        Band band = Band.Of(coefficients, dropped);
        double[] power = band.Products(coefficients, coefficients);
        return band.Count > 0 && Vectors.Sum(power) > 0 ? new(SpectrumShapes.For(coefficients.Length), band, power) : null;
    }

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
    public Interval IntervalOfMean(double p, double count)
    {
        const double Usual = 0.95;
        double[] variances = new double[_shapes.Count];
        Vectors.Multiply(_scales, _shapes.MeanFactors, variances);
        StudentMixture error = new(_weights, variances, _nu);
        double halfWidth = error.HalfWidth(p) / Math.Sqrt(count);

        // One improbable wandering shape can dominate the variance. It would give k < 1.96, and swell every budget that takes this u.
        double usual = p == Usual ? halfWidth : error.HalfWidth(Usual) / Math.Sqrt(count);
        double u = Math.Min(Math.Sqrt(error.Variance / count), usual / StudentDistribution.NormalFactor(Usual));
        return new("calibrated", p, u, halfWidth / u, halfWidth, StudentDistribution.DegreesFor(p, halfWidth / u));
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

        return Math.Sqrt(variance * StudentMixture.VarianceRatio(_nu)) / Vectors.SumOfSquares(column);
    }
}
