using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Instrument.Statistics;

/// <summary>One coefficient of a fit.</summary>
/// <param name="Name">Its regressor's or its parameter's name, or "constant".</param>
/// <param name="Power">The power of that regressor; 0 for the constant and for a parameter.</param>
/// <param name="Estimate">Its value and interval.</param>
public sealed record FitTerm(string Name, int Power, Estimate Estimate)
{
    /// <summary>
    /// The expanded uncertainty if the source does a random walk, which a fit against time mostly hides.
    /// Null where the points were taken as independent, or their uncertainties were stated.
    /// </summary>
    public double? HalfWidthIfWandering { get; init; }
}

/// <summary>A fitted function with the uncertainty of its terms.</summary>
public sealed class FitResult
{
    private readonly IFitModel _model;
    private readonly Solution _solution;
    private readonly FitOptions _options;

    internal FitResult(IFitModel model, Solution solution, FitPoints points, FitOptions options, IReadOnlyList<Flag> flags)
    {
        (_model, _solution, _options, Flags) = (model, solution, options, flags);
        N = points.Count;
        Outliers = points.Outliers;
        S = N > solution.Values.Count ? Math.Sqrt(Vectors.SumOfSquares(solution.Residuals) / (N - solution.Values.Count)) : null;
        Residuals = points.Spread(solution.Residuals);
        Ranges = [.. points.X.Select(x => Readings.Extremes(x))];
        Matrix<double> toTerms = model.ToTerms;
        Vector<double> values = toTerms * solution.Values;
        Vector<double> offset = toTerms * solution.Offset * options.CommonOffset;
        Vector<double> gain = toTerms * solution.Gain * options.CommonGain;
        Terms = [.. model.Terms.Select((term, k) => TermOf(term, toTerms.Row(k), values[k]))];
        Matrix<double> covariance = toTerms * solution.Covariance * toTerms.Transpose();
        Covariance = (covariance + offset.OuterProduct(offset) + gain.OuterProduct(gain)).ToRowArrays();
    }

    /// <summary>calibrated (under the noise that the residuals show), independent, or stated (from the points' uncertainties).</summary>
    public string Method => _solution.Method;

    /// <summary>The number of points used.</summary>
    public int N { get; }

    /// <summary>The number of readings left out as gross.</summary>
    public int Outliers { get; }

    /// <summary>The standard deviation of the residuals; null if the function passes through every point by construction.</summary>
    public double? S { get; }

    /// <summary>The weighted sum of squares, where uncertainties were stated.</summary>
    public double? ChiSquare => _solution.ChiSquare;

    /// <summary>The constant first, then each regressor's powers in rising order; or a model's parameters.</summary>
    public IReadOnlyList<FitTerm> Terms { get; }

    /// <summary>Of the terms, row by row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; }

    /// <summary>The lowest and highest value of each regressor.</summary>
    public IReadOnlyList<(double Low, double High)> Ranges { get; }

    /// <summary>Each y less the fit; NaN for a point that was left out.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>What a user should know before relying on the result.</summary>
    public IReadOnlyList<Flag> Flags { get; }

    /// <summary>The function's value.</summary>
    /// <param name="x">One value for each regressor.</param>
    /// <param name="uncertainty">The standard uncertainty of the first of them.</param>
    public Estimate At(IReadOnlyList<double> x, double uncertainty = 0)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Count, Ranges.Count);
        double[] at = [.. x];
        return Along(_model.Gradient(at, _solution.Values), _model.Value(at, _solution.Values), uncertainty == 0
            ? 0
            : uncertainty * SlopeAt(at));
    }

    /// <summary>The value of the only regressor at which the function is <paramref name="y"/>.</summary>
    /// <param name="y">The function's value.</param>
    /// <param name="uncertainty">Its standard uncertainty.</param>
    /// <exception cref="FitException">No single value of the regressor gives it.</exception>
    public Estimate Inverse(double y, double uncertainty = 0)
    {
        if (Ranges is not [(double low, double high)])
        {
            throw new FitException("Only a fit against one x can be used inversely.");
        }

        double x = Root(y, low, high);
        Estimate forward = Along(_model.Gradient([x], _solution.Values), y, uncertainty);
        Estimate inverse = forward.Times(1 / SlopeAt([x])) with { Value = x };
        return inverse.HalfWidth < high - low
            ? inverse
            : throw new FitException("The fit is too flat there, for its uncertainty, to tell x from y.");
    }

    /// <summary>Within the fitted range if it can be, else as near to it as can be.</summary>
    private double Root(double y, double low, double high)
    {
        const int Steps = 256;
        double Miss(double x) => _model.Value([x], _solution.Values) - y;
        for (double margin = 0; margin < 1e4 * (high - low); margin = Math.Max(2 * margin, (high - low) / 16))
        {
            double At(int step) => low - margin + ((high - low + (2 * margin)) * step / Steps);
            int[] crossings = [.. Enumerable.Range(0, Steps)
                .Where(i => Miss(At(i)) < 0 != Miss(At(i + 1)) < 0 && !double.IsNaN(Miss(At(i)) + Miss(At(i + 1))))];
            if (crossings.Length > 1)
            {
                throw new FitException("The fit takes that value at more than one x.");
            }

            if (crossings is [int step] && Brent.TryFindRoot(t =>
                Miss(double.Lerp(At(step), At(step + 1), t)) / (Miss(At(step + 1)) - Miss(At(step))), 0, 1, 1e-12, 200, out double root))
            {
                return double.Lerp(At(step), At(step + 1), root);
            }
        }

        throw new FitException("The fit never takes that value.");
    }

    private double SlopeAt(double[] x)
    {
        double step = 1e-5 * (Ranges[0].High - Ranges[0].Low);
        return (_model.Value([x[0] + step, .. x[1..]], _solution.Values) - _model.Value([x[0] - step, .. x[1..]], _solution.Values))
            / (2 * step);
    }

    private FitTerm TermOf((string Name, int Power) term, Vector<double> gradient, double value) =>
        new(term.Name, term.Power, Along(gradient, value, 0))
        {
            HalfWidthIfWandering = _solution.ExpandedIfWandering is { } expanded ? Along(gradient, value, 0, expanded).HalfWidth : null,
        };

    private Estimate Along(Vector<double> gradient, double value, double further, Matrix<double>? expanded = null)
    {
        double Root(Matrix<double> matrix) => Math.Sqrt(Math.Max(gradient * matrix * gradient, 0));
        double common = double.Hypot(gradient * _solution.Offset * _options.CommonOffset, gradient * _solution.Gain * _options.CommonGain);
        double p = _options.CoverageProbability;
        return Estimate.Of(value, Root(_solution.Covariance), Root(expanded ?? _solution.Expanded), p).With(double.Hypot(common, further), p);
    }
}
