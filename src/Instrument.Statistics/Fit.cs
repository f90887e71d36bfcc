using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>A parameter of a non-linear model.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Start">A value near the answer, or null to search for one.</param>
public sealed record FitParameter(string Name, double? Start = null);

/// <summary>Fits functions to readings, with intervals that allow for correlated residuals, and to calibration points.</summary>
public static class Fit
{
    private const int MaxScreenings = 4;

    /// <summary>Fits a constant and powers of each regressor.</summary>
    /// <param name="y">In time order, unless they are independent. NaN is a hole.</param>
    /// <param name="regressors">At least one.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="FitException">The points do not determine the terms.</exception>
    public static FitResult Polynomial(ReadOnlySpan<double> y, IReadOnlyList<Regressor> regressors, FitOptions? options = null)
    {
        options = FitChecks.Arguments(y.Length, regressors, options);
        FitPoints points = FitPoints.Of(y, regressors);
        int terms = 1 + regressors.Sum(regressor => regressor.Degree);
        FitChecks.Points(points, regressors, terms, options);
        PolynomialModel model = new(regressors, points.X);

        // A typical reading comes off first, so that a large offset costs no digits.
        Vector<double> start = Vector<double>.Build.Dense(terms);
        start[0] = JumpSearch.Level(points.Y);
        return Solve(model, points, regressors, options, _ => start);
    }

    /// <summary>
    /// Fits any smooth function, such as a settling exponential. The uncertainties are those of its linear approximation.
    /// </summary>
    /// <param name="y">In time order, unless they are independent. NaN is a hole.</param>
    /// <param name="regressors">At least one. Their degrees and origins play no part.</param>
    /// <param name="function">Its inputs are the regressors and then the parameters.</param>
    /// <param name="parameters">At least one.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="FitException">The points do not determine the parameters, or the search does not converge.</exception>
    public static FitResult Model(
        ReadOnlySpan<double> y,
        IReadOnlyList<Regressor> regressors,
        MeasurementModel function,
        IReadOnlyList<FitParameter> parameters,
        FitOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentOutOfRangeException.ThrowIfZero(parameters?.Count ?? 0, nameof(parameters));
        options = FitChecks.Arguments(y.Length, regressors, options);
        FitPoints points = FitPoints.Of(y, regressors);
        FitChecks.Points(points, [.. regressors.Select(regressor => regressor with { Degree = 1 })], parameters!.Count, options);
        double[] start = Descent.Start(function, parameters, points);
        FunctionModel model = new(function, [.. parameters.Select(parameter => parameter.Name)], start);
        Vector<double> found = Vector<double>.Build.Dense(start);
        return Solve(model, points, regressors, options, kept => found = Descent.Solve(model, kept, found));
    }

    private static FitResult Solve(
        IFitModel model, FitPoints points, IReadOnlyList<Regressor> regressors, FitOptions options, Func<FitPoints, Vector<double>> near)
    {
        bool isStated = StatedFit.Applies(regressors, options);
        bool screens = options.RemoveOutliers && !options.Independent && !isStated;
        for (int round = 1; ; round++)
        {
            Vector<double> parameters = near(points);
            (double[] residuals, double[][] columns) = model.Linearise(points.X, parameters);
            Vectors.MultiplyAdd(residuals, -1, points.Y, residuals);
            Basis basis = FitChecks.Determined(new Basis(columns), model);
            parameters += basis.ToParameters * basis.Remove(residuals);
            if (screens && Outliers(residuals) is [_, ..] outliers && points.Count - outliers.Count > 2 * parameters.Count)
            {
                // Wild readings bend the fit, and may have hidden lesser ones.
                screens = round < MaxScreenings && outliers.Sum(i => residuals[i] * residuals[i]) > Vectors.SumOfSquares(residuals) / 2;
                points = points.Without(outliers);
                continue;
            }

            Solution solution = isStated
                ? new StatedFit(model, points, regressors, options).Solve(parameters)
                : FromScatter(basis, parameters, residuals, points, options);
            return new(model, solution, points, options, new FitDiagnosis(model, points, regressors, basis, solution, options).Flags());
        }
    }

    private static Solution FromScatter(Basis basis, Vector<double> parameters, double[] residuals, FitPoints points, FitOptions options)
    {
        Solution solution = ScatterFit.Solve(basis, residuals, options);
        Vector<double> Response(double size, Func<double, double> shift) =>
            size == 0 ? parameters * 0 : basis.ToParameters * basis.Remove([.. points.Y.Select(shift)]);
        return solution with
        {
            Values = parameters + solution.Values,
            Offset = Response(options.CommonOffset, _ => 1),
            Gain = Response(options.CommonGain, y => y),
        };
    }

    private static List<int> Outliers(double[] residuals) =>
        new Cleaner(new() { FindTones = false }).Clean(residuals, Resolution.Unknown).Outliers;
}
