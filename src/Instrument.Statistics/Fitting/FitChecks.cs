namespace Instrument.Statistics;

/// <summary>Refuses what cannot be fitted, and names the cause.</summary>
internal static class FitChecks
{
    public static FitOptions Arguments(int count, IReadOnlyList<Regressor> regressors, FitOptions? options)
    {
        ArgumentNullException.ThrowIfNull(regressors);
        options ??= new();
        bool Fits(IReadOnlyList<double>? each, IReadOnlyList<IReadOnlyList<double>>? whole) =>
            (each?.Count ?? count) == count && (whole is null || (whole.Count == count && whole.All(row => row.Count == count)));
        string? problem = options switch
        {
            { CoverageProbability: not (> 0 and < 1) } => "The coverage probability must lie between 0 and 1.",
            { CommonOffset: not (>= 0 and < double.PositiveInfinity) } or { CommonGain: not (>= 0 and < double.PositiveInfinity) } =>
                "A common uncertainty must not be negative.",
            _ when regressors.Count == 0 => "A fit needs at least one regressor.",
            _ when regressors.Any(x => x.Degree is < 1 or > Regressor.MaxDegree) => $"A degree must be 1 to {Regressor.MaxDegree}.",
            _ when regressors.Any(x => !Readings.IsValid(x.Origin)) => "An origin must be a number.",
            _ when !Fits(options.Uncertainties, options.Covariance)
                || regressors.Any(x => x.Values.Count != count || !Fits(x.Uncertainties, x.Covariance)) =>
                "Every regressor and uncertainty needs one value for each y.",
            _ => null,
        };
        return problem is null ? options : throw new ArgumentException(problem);
    }

    public static void Points(FitPoints points, IReadOnlyList<Regressor> regressors, int terms, FitOptions options)
    {
        int needed = StatedFit.Applies(regressors, options) ? terms : terms + 1;
        if (points.Count < needed)
        {
            throw new FitException(
                $"Too few points: {terms} terms and their uncertainty need at least {needed}, and {points.Count} have every value.");
        }

        foreach ((Regressor regressor, double[] x) in regressors.Zip(points.X))
        {
            int distinct = x.Distinct().Take(regressor.Degree + 1).Count();
            if (distinct <= regressor.Degree)
            {
                throw new FitException(distinct == 1
                    ? $"'{regressor.Name}' is constant, so nothing can be fitted against it."
                    : $"'{regressor.Name}' takes only {distinct} different values, too few for degree {regressor.Degree}. Lower the "
                        + "degree.");
            }
        }

        if (points.X.Append(points.Y).Select(values => Readings.Extremes(values))
            .Any(range => range.High - range.Low is > 0 and < Readings.MinRange))
        {
            throw new FitException("The values differ by less than 1e-50, which is too little to work with. Use a smaller unit.");
        }
    }

    public static Basis Determined(Basis basis, IFitModel model) => basis.FirstDependent is int term
        ? throw new FitException(
            $"The points cannot tell '{model.Terms[term].Name}' from the other terms. Leave one out, or vary it by itself.")
        : basis;
}
