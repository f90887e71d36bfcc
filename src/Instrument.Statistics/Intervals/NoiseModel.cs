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

    private NoiseModel(SpectrumShapes shapes, Band band, int nu, Func<int, (double Left, double LogDeterminant)> underShape)
    {
        _shapes = shapes;
        _nu = nu;
        End = band.End;
        _weights = new double[_shapes.Count];
        _scales = new double[_shapes.Count];
        for (int m = 0; m < _shapes.Count; m++)
        {
            (double left, double logDeterminant) = underShape(m);
            _scales[m] = left / _nu;
            _weights[m] = _shapes.LogPriors[m] - (0.5 * (_shapes.LogSum(m, band) + logDeterminant + (_nu * Math.Log(_scales[m]))));
        }

        Normalise(_weights);
        for (int m = 0; m < _shapes.Count; m++)
        {
            WanderProbability += _shapes.LooksLikeWander[m] ? _weights[m] : 0;
        }
    }

    /// <summary>The probability that the noise wanders (1/f or a random walk), so that its mean never settles.</summary>
    public double WanderProbability { get; }

    /// <summary>How many coefficients the model speaks for.</summary>
    public int End { get; }

    /// <summary>Null where the slow part of the residuals is exactly flat, so that nothing can be estimated.</summary>
    /// <param name="coefficients">The residuals' lowest cosine coefficients, from <see cref="Bins.Transform"/>.</param>
    /// <param name="dropped">Those that a fit has emptied.</param>
    public static NoiseModel? Fit(ReadOnlySpan<double> coefficients, IReadOnlySet<int> dropped)
    {
        Band band = Band.Of(coefficients, dropped);
        double[] power = band.Products(coefficients, coefficients);
        SpectrumShapes shapes = SpectrumShapes.For(coefficients.Length);
        return band.Count > 0 && Vectors.Sum(power) > MinPower
            ? new(shapes, band, band.Count, m => (Vectors.Dot(power, shapes.Inverse(m, band.End)), 0))
            : null;
    }

    /// <summary>
    /// By restricted likelihood, which allows for the noise that a fit of any columns has taken. Null if too little is left.
    /// </summary>
    /// <param name="residual">The lowest cosine coefficients of that fit's residuals.</param>
    /// <param name="columns">Those of its columns, whose whole sum of squares is 1 each.</param>
    public static NoiseModel? FitAround(double[] residual, double[][] columns)
    {
        const int MinNu = 3;
        Band band = Band.Of(residual, new HashSet<int>(), reach: 3 * columns.Length);
        Basis inBand = new([.. columns.Select(column => column[..band.End]).Where(column => Vectors.SumOfSquares(column) > 1e-9)]);
        double[][] series = [.. inBand.Columns.Where(column => Vectors.SumOfSquares(column) > 0), residual[..band.End]];
        int size = series.Length;
        int nu = band.Count - (size - 1);
        double power = Vectors.SumOfSquares(series[^1]);
        if (nu < MinNu || !(power > MinPower))
        {
            return null;
        }

        SpectrumShapes shapes = SpectrumShapes.For(residual.Length);
        double[][] products = [.. Enumerable.Range(0, size * size).Select(cell => band.Products(series[cell / size], series[cell % size]))];
        double[] factor = new double[size * size];
        return new(shapes, band, nu, m =>
        {
            for (int cell = 0; cell < factor.Length; cell++)
            {
                factor[cell] = cell % size <= cell / size ? Vectors.Dot(products[cell], shapes.Inverse(m, band.End)) : 0;
            }

            Cholesky.Factor(factor, size);
            double logDeterminant = Enumerable.Range(0, size - 1).Sum(k => 2 * Math.Log(Math.Max(factor[(k * size) + k], 1e-8)));
            return (Math.Max(factor[^1] * factor[^1], 1e-20 * power), logDeterminant);
        });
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
    public NoiseModel Reweighted(ShapeFamily family, double factor) => Reweighted(m => _shapes.Families[m] == family, factor);

    public NoiseModel WithWanderWeighted(double factor) => Reweighted(m => _shapes.LooksLikeWander[m], factor);

    /// <summary>The interval for a mean whose variance on white noise is that of one reading over <paramref name="count"/>.</summary>
    public Interval IntervalOfMean(double p, double count)
    {
        double[] variances = new double[_shapes.Count];
        Vectors.Multiply(_scales, _shapes.MeanFactors, variances);
        Vectors.Multiply(variances, 1 / count, variances);
        return new StudentMixture(_weights, variances, _nu).Interval("calibrated", p);
    }

    /// <summary>The interval for a weighted sum of the cosine coefficients, such as a least-squares slope.</summary>
    public Interval IntervalOf(ReadOnlySpan<double> weights, double p) => IntervalOf(0, weights, (0, 1), p);

    /// <summary>The same with a weight on √n times the mean, and with an error from the frequencies beyond.</summary>
    public Interval IntervalOf(double ofMean, ReadOnlySpan<double> weights, (double Variance, double Nu) beyond, double p)
    {
        double[] squares = new double[weights.Length];
        Vectors.Multiply(weights, weights, squares);
        double further = beyond.Variance > 0
            ? beyond.Variance * Math.Pow(StudentDistribution.Factor(p, beyond.Nu) / StudentDistribution.Factor(p, _nu), 2)
            : 0;
        double[] variances = new double[_shapes.Count];
        for (int m = 0; m < _shapes.Count; m++)
        {
            double level = _weights[m] > 0 ? Vectors.Dot(squares, _shapes.Levels(m, squares.Length)) : 0;
            variances[m] = (_scales[m] * (level + (ofMean * ofMean * _shapes.MeanFactors[m]))) + further;
        }

        return new StudentMixture(_weights, variances, _nu).Interval("calibrated", p);
    }

    /// <summary>The geometric mean of the shapes: n times the variance of the mean, then the spectrum up to <see cref="End"/>.</summary>
    public double[] UsualLevels()
    {
        double[] logs = new double[End + 1];
        int[] likely = [.. Enumerable.Range(0, _shapes.Count).Where(m => _weights[m] > 1e-4)];
        double total = likely.Sum(m => _weights[m]);
        foreach (int m in likely)
        {
            for (int j = 0; j <= End; j++)
            {
                logs[j] += _weights[m] / total * Math.Log(_scales[m] * (j == 0 ? _shapes.MeanFactors[m] : _shapes.Levels(m, End)[j - 1]));
            }
        }

        return Array.ConvertAll(logs, Math.Exp);
    }

    private NoiseModel Reweighted(Func<int, bool> chosen, double factor)
    {
        var copy = (NoiseModel)MemberwiseClone();
        copy._weights = [.. _weights.Select((weight, m) => Math.Log(weight * (chosen(m) ? factor : 1)))];
        Normalise(copy._weights);
        return copy;
    }
}
