namespace Instrument.Statistics;

/// <summary>
/// What a record's residuals say about its noise at low frequencies. Every spectrum shape is weighed by its Whittle likelihood, with the
/// scale integrated out. The uncertainty of any slow estimate, such as the mean or the slope, is a mixture over those shapes.
/// </summary>
internal sealed class NoiseModel
{
    // Below this, products of powers underflow.
    private const double MinPower = 1e-150;

    private readonly SpectrumShapes _shapes;
    private readonly double[] _scales;
    private readonly int _nu;
    private double[] _weights;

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
        return band.Count > 0 && Vectors.Sum(power) > MinPower ? new(SpectrumShapes.For(coefficients.Length), band, power) : null;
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

    /// <summary>The same model with one family's prior weight multiplied, for the study of those weights.</summary>
    public NoiseModel Reweighted(ShapeFamily family, double factor)
    {
        var copy = (NoiseModel)MemberwiseClone();
        copy._weights = [.. _weights.Select((weight, m) => Math.Log(weight * (_shapes.Families[m] == family ? factor : 1)))];
        Normalise(copy._weights);
        return copy;
    }

    /// <summary>The interval for a mean whose variance on white noise is that of one reading over <paramref name="count"/>.</summary>
    public Interval IntervalOfMean(double p, double count)
    {
        double[] variances = new double[_shapes.Count];
        Vectors.Multiply(_scales, _shapes.MeanFactors, variances);
        Vectors.Multiply(variances, 1 / count, variances);
        return new StudentMixture(_weights, variances, _nu).Interval("calibrated", p);
    }

    /// <summary>The interval for a weighted sum of the cosine coefficients, such as a least-squares slope.</summary>
    public Interval IntervalOf(ReadOnlySpan<double> weights, double p)
    {
        double[] squares = new double[weights.Length];
        Vectors.Multiply(weights, weights, squares);
        double[] variances = new double[_shapes.Count];
        for (int m = 0; m < _shapes.Count; m++)
        {
            variances[m] = _weights[m] > 0 ? _scales[m] * Vectors.Dot(squares, _shapes.Levels(m, squares.Length)) : 0;
        }

        return new StudentMixture(_weights, variances, _nu).Interval("calibrated", p);
    }
}
