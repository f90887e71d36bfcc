using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>
/// Generalised least squares on cosine coefficients, which are nearly independent under any noise. The lowest are weighed against
/// the spectrum shapes; the rest, in bands, by their own mean square. The uncertainty is that of the weights used, right or wrong.
/// </summary>
internal sealed class SpectralFit
{
    private const double SlowShare = 0.9;
    private const int MinBand = 20;
    private const double BandRatio = 1.3;

    // A fit absorbs the very coefficients that could speak against wander, so it would keep its whole prior weight in every fit.
    // Where the rest do not speak for it, that weight is cut. The study `slopes` shows the gain and the cost.
    private const double LikelyWander = 0.6;
    private const double UnlikelyWanderWeight = 0.2;

    // Weights that come from the residuals favour the coefficients that were quiet by chance. The lowest two have the wander's margin.
    private const double SelectionMargin = 1.14;

    // A random walk that equals the other noise at this coefficient lies mostly in the first, which a fitted drift takes away.
    private const double HiddenWalkKnee = 2.5;

    private readonly Basis _basis;
    private readonly NoiseModel _noise;

    // Index 0 is the mean.
    private readonly double[][] _columns;
    private readonly double[] _residual;
    private readonly double[] _levels;
    private readonly List<(int From, int To, double Nu)> _bands = [];

    private SpectralFit(Basis basis, double[][] coefficients, NoiseModel noise)
    {
        (_basis, _columns, _residual, _noise) = (basis, coefficients[..^1], coefficients[^1], noise);
        _levels = new double[_residual.Length];
        noise.UsualLevels().CopyTo(_levels, 0);
        for (int from = noise.End + 1, to; from < _levels.Length; from = to)
        {
            to = Math.Max(from + MinBand, (int)(from * BandRatio));
            to = to + MinBand > _levels.Length ? _levels.Length : to;

            // A band too narrow to know itself borrows from below, where the spectrum is seldom lower.
            Range band = Math.Max(Math.Min(from, to - (MinBand / 2)), 1)..to;
            double nu = Math.Max(to - band.Start.Value - _columns.Sum(column => Vectors.SumOfSquares(column.AsSpan(band))), 0.5);
            _levels.AsSpan(from..to).Fill(Vectors.SumOfSquares(_residual.AsSpan(band)) / nu);
            _bands.Add((from, to, nu));
        }
    }

    /// <summary>Null where the residuals are too few, or too flat, to show their noise.</summary>
    /// <param name="basis">The model's columns.</param>
    /// <param name="residuals">Of the ordinary fit.</param>
    /// <param name="expectsWander">Whether wander keeps its weight in any case.</param>
    public static SpectralFit? Of(Basis basis, double[] residuals, bool expectsWander)
    {
        double[][] series = [.. basis.Columns, residuals];
        double[][] coefficients = Lowest(series);
        int lowest = coefficients[0].Length - 1;

        // What a slow regressor has at high frequencies is mostly its own noise, which would bias the fit.
        if (coefficients[..^1].Any(column => Vectors.SumOfSquares(column) < SlowShare))
        {
            coefficients = All(series, isConstant: Math.Abs(coefficients[0][0]) > 1 - 1e-13);
        }

        double[][] low = Array.ConvertAll(coefficients, all => all[1..(lowest + 1)]);
        if (NoiseModel.FitAround(low[^1], low[..^1]) is not { } noise)
        {
            return null;
        }

        bool keepsWeight = expectsWander || noise.WanderProbability > LikelyWander;
        return new(basis, coefficients, keepsWeight ? noise : noise.WithWanderWeighted(UnlikelyWanderWeight));
    }

    /// <summary>The solution, with the change from the ordinary fit as its values. It corrects the residuals in place.</summary>
    public Solution Solve(double[] residuals, double p)
    {
        double[] weights = Weights();
        double[][] weighted = Array.ConvertAll(_columns, column => Product(column, weights));
        int size = _columns.Length;
        Matrix<double> inverse = Matrix<double>.Build.Dense(size, size, (a, b) => Vectors.Dot(weighted[a], _columns[b])).Inverse();
        Vector<double> change = Vector<double>.Build.Dense(size);
        double[][] gains = new double[size][];
        for (int a = 0; a < size; a++)
        {
            gains[a] = new double[weights.Length];
            for (int b = 0; b < size; b++)
            {
                Vectors.MultiplyAdd(weighted[b], inverse[a, b], gains[a], gains[a]);
            }

            change[a] = Vectors.Dot(gains[a], _residual);
            Vectors.MultiplyAdd(_basis.Columns[a], -change[a], residuals, residuals);
        }

        (Interval Usual, Interval IfWandering)[] errors = Array.ConvertAll(gains, gain => IntervalsOf(gain, p));
        double[][] noisy = Array.ConvertAll(gains, gain => Product(gain, _levels));
        Matrix<double> usual = Matrix<double>.Build.Dense(size, size, (a, b) => Vectors.Dot(noisy[a], gains[b]));
        Matrix<double> Scaled(Func<(Interval Usual, Interval IfWandering), double> by) =>
            _basis.Carry(
                usual.MapIndexed((a, b, value) => value * by(errors[a]) * by(errors[b]) / Math.Sqrt(usual[a, a]) / Math.Sqrt(usual[b, b])));
        return new(
            "calibrated", _basis.ToParameters * change, Scaled(error => error.Usual.U), Scaled(error => error.Usual.HalfWidth), residuals)
        {
            ExpandedIfWandering = Scaled(error => error.IfWandering.HalfWidth),
            Wanders = _noise.WanderProbability > LikelyWander,
            Attenuation = _basis.Carry(inverse).Diagonal() * Vectors.Sum(weights),
        };
    }

    private static double[][] Lowest(double[][] series)
    {
        int n = series[0].Length;
        bool[] used = new bool[n];
        Array.Fill(used, true);
        return Array.ConvertAll(series, values =>
        {
            Bins bins = new(values, used, n);
            return (double[])[Vectors.Sum(values) / Math.Sqrt(n), .. bins.Transform(bins.Sums)];
        });
    }

    private static double[][] All(double[][] series, bool isConstant)
    {
        CosineTransform transform = new(series[0].Length);
        List<double[]> all = [];
        if (isConstant)
        {
            // The first column has only its mean, which spares a transform.
            all.Add(new double[series[0].Length]);
            (all[0][0], series) = (Math.Sign(series[0][0]), series[1..]);
        }

        // The two of a pair share their rounding, so the residuals go in at the columns' size.
        double norm = Math.Max(Vectors.Norm(series[^1]), 1e-150);
        series = [.. series[..^1], Array.ConvertAll(series[^1], value => value / norm)];
        foreach (double[][] pair in series.Chunk(2))
        {
            (double[] first, double[] second) = transform.Of(pair[0], pair[^1]);
            all.AddRange(pair.Length == 2 ? [first, second] : [first]);
        }

        Vectors.Multiply(all[^1], norm, all[^1]);
        return [.. all];
    }

    private static double[] Product(double[] a, double[] b)
    {
        double[] product = new double[a.Length];
        Vectors.Multiply(a, b, product);
        return product;
    }

    /// <summary>
    /// One over the noise, but with no frequency counting for far more than those where the regressors mostly lie:
    /// a lag, or noise in x, spoils the quietest frequencies first.
    /// </summary>
    private double[] Weights()
    {
        const double MaxAdvantage = 4;
        double usual = _columns.Min(column => Vectors.Dot(Product(column, column), _levels) / Vectors.SumOfSquares(column));
        return Array.ConvertAll(_levels, level => usual / (level + (usual / MaxAdvantage)));
    }

    private (Interval Usual, Interval IfWandering) IntervalsOf(double[] gain, double p)
    {
        double[] parts = [.. _bands.Select(band => _levels[band.From] * Vectors.SumOfSquares(gain.AsSpan(band.From..band.To)))];
        double high = parts.Sum();
        double nu = high > 0 ? 1 / parts.Select((part, b) => Math.Pow(part / high, 2) / _bands[b].Nu).Sum() : 1;
        double[] low = [.. gain[1..(_noise.End + 1)].Select((weight, j) => j < 2 ? weight : weight * SelectionMargin)];
        double[] withWalk = [.. low.Select((weight, j) => weight * double.Hypot(1, HiddenWalkKnee / (j + 1)))];
        return (_noise.IntervalOf(gain[0], low, (high, nu), p), _noise.IntervalOf(gain[0], withWalk, (high, nu), p));
    }
}
