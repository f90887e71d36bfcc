using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Evaluation.Combining;

/// <summary>Turns a budget file's inputs into estimates and independent groups of errors, and combines them.</summary>
public sealed class BudgetEvaluation
{
    private const string Blind = "The readings are all the same and there is no type B term, so the uncertainty is not known.";

    private readonly BudgetFile _file;
    private readonly BudgetInput[] _used;
    private readonly double[] _estimates;
    private readonly Dictionary<int, long> _counts = [];
    private readonly List<Part> _parts = [];
    private readonly List<Flag> _flags = [];
    private readonly Combination _combination;
    private readonly bool _hasBlindInput;

    /// <param name="file">The budget.</param>
    /// <param name="p">The coverage probability.</param>
    public BudgetEvaluation(BudgetFile file, double p)
    {
        (_file, P, _used) = (file, p, [.. file.Model.Names.Select(name => file.Inputs.First(input => input.Name == name))]);
        _estimates = [.. _used.Select(input => input.Value ?? 0)];
        List<(BudgetInput[] Inputs, SimultaneousReadings Readings)> read = [.. Used(file.ReadTogether).Select(group =>
            (group, new SimultaneousReadings([.. group.Select(IndexOf)], [.. group.Select(input => input.Readings!)], file.AreIndependent, p)))];
        read.ForEach(group => SetMeans(group.Inputs, [.. group.Readings.Analyses.Select(analysis => analysis.Mean!.Value)]));
        IReadOnlyList<double> sensitivities = Combine().Sensitivities;
        read.ForEach(group => AddTypeA(group.Inputs, group.Readings, sensitivities));
        _hasBlindInput = read.Exists(group => group.Readings.Analyses.Any(analysis => analysis.Interval is null));
        AddTypeB();
        _combination = Combine();
    }

    public double P { get; }

    public CombinedBudget Run(MonteCarloOptions options, IProgress<double>? progress = null)
    {
        (GumResult gum, KurtosisResult kurtosis, MonteCarloResult trials) =
            (_combination.Gum(P), _combination.Kurtosis(P), _combination.MonteCarlo(P, options, progress));
        if (_hasBlindInput && trials.HalfWidth == 0)
        {
            (gum, kurtosis) = (new() { Value = gum.Value, Reason = Blind }, new() { Value = gum.Value, Reason = Blind });
            trials = new() { Value = gum.Value, Reason = Blind, Trials = trials.Trials, Seed = trials.Seed };
        }

        ILookup<int, double> own = _parts.SelectMany(part => part.Own.Terms).ToLookup(term => term.Input, term => term.U);
        return new(
            _file.Name, _file.Unit, _file.Model.Text, P, gum, kurtosis, trials,
            [.. _used.Select((input, i) => new EvaluatedInput(
                input.Name, input.Unit, _estimates[i], own[i].Aggregate(0.0, double.Hypot),
                _counts.TryGetValue(i, out long n) ? n : null, _combination.Sensitivities[i]))],
            [.. _parts.Zip(_combination.Contributions, (part, u) => (part.Line with { U = double.IsFinite(u) ? u : null }).Within(gum.U))],
            [.. _parts.Where(part => part.Own.Terms.Count > 1).Select(part =>
                new GroupCorrelation([.. part.Own.Terms.Select(term => _used[term.Input].Name)], part.Line.Type, part.Own.Correlation))],
            [.. BudgetFlags.OfMethods(gum, kurtosis, trials, _file), .. BudgetFlags.OfFile(_file), .. _flags.Distinct()]);
    }

    private static string Names(IEnumerable<BudgetInput> inputs) => string.Join(", ", inputs.Select(input => input.Name));

    private static double? Finite(double nu) => double.IsFinite(nu) ? nu : null;

    private int IndexOf(BudgetInput input) => Array.IndexOf(_used, input);

    private IEnumerable<BudgetInput[]> Used(IEnumerable<BudgetInput[]> groups) =>
        groups.Select(group => group.Intersect(_used).ToArray()).Where(group => group.Length > 0);

    private Combination Combine() => _file.Model.Failure(_estimates) is { } failure
        ? throw _file.ModelKey.Error($"at the inputs' estimates, {failure}.")
        : new Combination(_file.Model, _estimates, [.. _parts.Select(part => part.Errors)]);

    private void SetMeans(BudgetInput[] inputs, IReadOnlyList<double> means)
    {
        foreach ((BudgetInput input, double mean) in inputs.Zip(means))
        {
            _estimates[IndexOf(input)] = mean;
        }
    }

    private void AddTypeA(BudgetInput[] inputs, SimultaneousReadings readings, IReadOnlyList<double> sensitivities)
    {
        (IReadOnlyList<double> means, ErrorGroup errors, IReadOnlyList<Flag> flags) = readings.For(sensitivities);
        SetMeans(inputs, means);
        string note = $"{readings.Count} {(inputs.Length > 1 ? "simultaneous " : "")}readings, "
            + (_file.AreIndependent ? "taken as independent" : "with their autocorrelation");
        _parts.Add(
            new(
                errors,
                readings.Errors,
                new(
                    $"{Names(inputs)}: readings",
                    "A",
                    "readings",
                    double.IsFinite(errors.Nu) ? "student" : "normal",
                    null,
                    Finite(errors.Nu),
                    null,
                    note)));
        _flags.AddRange(flags.Where(flag => flag.Code != "constant").Select(flag => flag with { Text = $"{Names(inputs)}: {flag.Text}" }));
        foreach ((BudgetInput input, Analysis analysis) in inputs.Zip(readings.Analyses))
        {
            _counts[IndexOf(input)] = analysis.N;
            _flags.AddRange(BudgetFlags.OfReadings(input, analysis));
        }
    }

    private void AddTypeB()
    {
        List<BudgetInput[]> correlated = [.. Used(_file.Correlated).Where(group => group.Length > 1)];
        foreach (BudgetInput input in _used.Except(correlated.SelectMany(group => group)))
        {
            foreach (TypeBTerm term in input.Terms)
            {
                AddTypeB(new ErrorGroup(Error(input, term)), $"{input.Name}: {term.Name}", term.Note);
            }
        }

        correlated.ForEach(
            group =>
                AddTypeB(new ErrorGroup([.. group.Select(AsOneError)], _file.CorrelationOf(group)), $"{Names(group)}: correlated", null));
    }

    private void AddTypeB(ErrorGroup errors, string name, string? note)
    {
        string law =
            errors.Terms.Select(term => term.IsStudent ? "student" : term.Law.Name).Distinct().ToList() is [var only] ? only : "mixed";
        _parts.Add(new(errors, errors, new(name, "B", "stated", law, null, Finite(errors.Nu), null, note)));
    }

    private ErrorTerm Error(BudgetInput input, TypeBTerm term) => term.UAt(_estimates[IndexOf(input)]) is < 1e150 and var u
        ? new(IndexOf(input), u, term.Law, term.Nu ?? double.PositiveInfinity)
        : throw input.Entry.Error("its uncertainty is too large to work with. Use a larger unit.");

    /// <summary>A stated correlation is that of an input's whole type B error, so several terms become one normal one.</summary>
    private ErrorTerm AsOneError(BudgetInput input)
    {
        ErrorTerm[] errors = [.. input.Terms.Select(term => Error(input, term))];
        (double u, double nu) = WelchSatterthwaite.Combine([.. errors.Select(error => (error.U, error.Nu))]);
        return errors is [var only] ? only : new(IndexOf(input), u, ErrorLaw.Normal, nu);
    }

    /// <summary>A group as it enters the model, as its inputs show it on their own, and its line of the budget.</summary>
    private sealed record Part(ErrorGroup Errors, ErrorGroup Own, Contribution Line);
}
