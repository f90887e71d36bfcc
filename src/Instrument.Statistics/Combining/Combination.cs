namespace Instrument.Statistics;

/// <summary>A model with its inputs' estimates and errors, and the three ways to the uncertainty of its result.</summary>
public sealed class Combination
{
    private const string NoSlope = "The model has no finite slope at the estimates.";

    private readonly MeasurementModel _model;
    private readonly double[] _estimates;
    private readonly IReadOnlyList<ErrorGroup> _groups;
    private readonly double[] _sensitivities;

    /// <summary>Works out the value and the sensitivities.</summary>
    /// <param name="model">The model.</param>
    /// <param name="estimates">Each input's estimate.</param>
    /// <param name="groups">The inputs' errors, in independent groups.</param>
    /// <exception cref="ArgumentException">The model has no finite value at the estimates.</exception>
    public Combination(MeasurementModel model, IReadOnlyList<double> estimates, IReadOnlyList<ErrorGroup> groups)
    {
        ArgumentNullException.ThrowIfNull(model);
        _model = model;
        _estimates = [.. estimates];
        _groups = groups;
        ILookup<int, double> errors = groups.SelectMany(group => group.Terms).ToLookup(term => term.Input, term => term.U);
        if (errors.Any(input => input.Key >= _estimates.Length))
        {
            throw new ArgumentException("A term belongs to an input that has no estimate.", nameof(groups));
        }

        Value = model.ValueAt(_estimates);
        if (!double.IsFinite(Value))
        {
            throw new ArgumentException("The model has no finite value at the estimates.", nameof(estimates));
        }

        _sensitivities = [.. _estimates.Select((_, input) => model.Sensitivity(_estimates, input, errors[input].DefaultIfEmpty().Max()))];
        Contributions =
        [
            .. groups.Select(
                group => group.Weights(_sensitivities) is var weights && weights.All(double.IsFinite) ? group.Spread(weights) : double.NaN),
        ];
    }

    /// <summary>The model's value at the estimates.</summary>
    public double Value { get; }

    /// <summary>The partial derivative for each input.</summary>
    public IReadOnlyList<double> Sensitivities => _sensitivities;

    /// <summary>Each group's part of the standard uncertainty, to first order; NaN where the model has no finite slope.</summary>
    public IReadOnlyList<double> Contributions { get; }

    /// <summary>The first-order result, with each group as one term of the Welch-Satterthwaite formula.</summary>
    /// <param name="p">The coverage probability.</param>
    public GumResult Gum(double p = 0.95)
    {
        CoverageFactor.CheckProbability(p);
        if (!Contributions.All(double.IsFinite))
        {
            return new() { Value = Value, Reason = NoSlope };
        }

        (double u, double nu) = WelchSatterthwaite.Combine([.. Contributions.Zip(_groups, (part, group) => (part, group.Nu))]);
        double k = StudentDistribution.Factor(p, nu);
        return new() { Value = Value, U = u, K = k, HalfWidth = k * u, NuEff = double.IsFinite(nu) ? nu : null };
    }

    /// <summary>
    /// The first-order result with a coverage factor from the excess kurtosis. It needs p = 0.95, and ν > 4 in every Student term.
    /// </summary>
    /// <param name="p">The coverage probability.</param>
    public KurtosisResult Kurtosis(double p = 0.95)
    {
        CoverageFactor.CheckProbability(p);
        ErrorGroup[] contributing = [.. _groups.Where((_, index) => Contributions[index] != 0)];
        string? obstacle = KurtosisObstacle(contributing, p);
        return (obstacle is null ? KurtosisMethod.Of(contributing, _sensitivities) : new() { Reason = obstacle }) with { Value = Value };
    }

    /// <summary>
    /// The result of random trials of the model itself. A group with finite degrees of freedom is drawn from a multivariate t.
    /// </summary>
    /// <param name="p">The coverage probability.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told the part done, from 0 to 1, as far as it can be foreseen.</param>
    public MonteCarloResult MonteCarlo(double p = 0.95, MonteCarloOptions? options = null, IProgress<double>? progress = null)
    {
        CoverageFactor.CheckProbability(p);
        options ??= new();
        return options is { Trials: null or (>= 1000 and <= MonteCarloOptions.MaxTrials), Digits: >= 1 and <= 4 }
            ? new MonteCarloRun(_model, _estimates, _groups, p, options).Run(MinDegrees(_groups), progress)
            : throw new ArgumentOutOfRangeException(nameof(options), "The trials must number 1,000 to 100 million, and the digits 1 to 4.");
    }

    private static double MinDegrees(IEnumerable<ErrorGroup> groups) =>
        groups.Where(group => group.Terms.Any(term => term.IsStudent))
            .Select(group => group.Nu)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    private string? KurtosisObstacle(ErrorGroup[] contributing, double p)
    {
        if (!Contributions.All(double.IsFinite))
        {
            return NoSlope;
        }

        if (Math.Abs(p - 0.95) > 1e-9)
        {
            return "The kurtosis method is defined for p = 0.95 only.";
        }

        double nu = MinDegrees(contributing);
        return nu <= 4
            ? FormattableString.Invariant($"The kurtosis method needs more than 4 degrees of freedom in every term, and one has {nu:G3}.")
            : null;
    }
}
