using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Formulas;
using Instrument.Statistics;

namespace Instrument.Evaluation.Combining;

/// <summary>A budget file, checked. docs/budgets.md describes every key.</summary>
public sealed class BudgetFile
{
    public const int MaxInputs = 200;

    public static readonly string[] Keys =
        ["name", "unit", "model", "inputs", "simultaneous", "independentReadings", "correlations", "p", "monteCarlo"];

    private readonly Dictionary<(string, string), double> _correlations = [];

    public BudgetFile(YamlValue file)
    {
        ModelKey = file.AllowKeys(Keys).Required("model");
        string[] sides = ModelKey.Text().Split('=', 2, StringSplitOptions.TrimEntries);
        bool isEquation = sides is [[_, ..] left, [not '=', ..]] && left.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        Model = new Formula(isEquation ? sides[1] : ModelKey.Text(), ModelKey.Error);
        (Name, Unit) = (file["name"]?.Text() ?? (isEquation ? sides[0] : "y"), file["unit"]?.Text());
        YamlValue inputs = file.Required("inputs");
        Inputs = inputs.Entries().Count() is > 0 and <= MaxInputs
            ? [.. inputs.Entries().Select(BudgetInput.Read)]
            : throw inputs.Error($"give 1 to {MaxInputs} inputs.");
        Model.RequireNames([.. Inputs.Select(input => input.Name)]);
        AreIndependent = file["independentReadings"]?.Boolean() ?? false;
        P = file["p"] is { } p ? Probability(p.Text(), $"{p.Place}: p") : 0.95;
        YamlValue? trials = file["monteCarlo"]?.AllowKeys("trials", "digits", "seed");
        MonteCarlo = new()
        {
            Trials = trials?["trials"] is { } count ? Trials(count.Text(), $"{count.Place}: trials") : null,
            Digits = trials?["digits"]?.Integer(1, 4) ?? 2,
            Seed = trials?["seed"]?.Integer(0, int.MaxValue) ?? 1,
        };
        ReadTogether = ReadSimultaneous(file["simultaneous"]);
        Correlated = ReadCorrelations(file["correlations"]);
    }

    public YamlValue ModelKey { get; }

    public Formula Model { get; }

    public string Name { get; }

    public string? Unit { get; }

    public IReadOnlyList<BudgetInput> Inputs { get; }

    public bool AreIndependent { get; }

    public double P { get; }

    public MonteCarloOptions MonteCarlo { get; }

    /// <summary>Every input with readings, in groups that were read together; most are groups of one.</summary>
    public IReadOnlyList<BudgetInput[]> ReadTogether { get; }

    /// <summary>The groups of inputs that stated correlations join.</summary>
    public IReadOnlyList<BudgetInput[]> Correlated { get; }

    public static BudgetFile Load(string path) => new(YamlFile.Load(path));

    public static double Probability(string text, string place) => Number.TryParse(text, out double p) && p is >= 0.01 and <= 0.999_999
        ? p
        : throw new InputException($"{place}: '{text}' is not a coverage probability from 0.01 to 0.999999, such as 0.95.");

    public static int Trials(string text, string place) => Number.TryParse(text, out double count)
        && double.IsInteger(count)
        && count is >= 1000 and <= MonteCarloOptions.MostTrials
        ? (int)count
        : throw new InputException($"{place}: '{text}' is not a whole number from 1000 to 1e8.");

    public double[][] CorrelationOf(BudgetInput[] group) =>
        [.. group.Select(one => group.Select(other => one.Name == other.Name ? 1 : _correlations.GetValueOrDefault((one.Name, other.Name))).ToArray())];

    private BudgetInput Find(YamlValue name) => Inputs.FirstOrDefault(input => input.Name == name.Text())
        ?? throw name.Error($"unknown name '{name.Text()}'. {Spelling.Hint(name.Text(), Inputs.Select(input => input.Name))}");

    private List<BudgetInput[]> ReadSimultaneous(YamlValue? key)
    {
        IReadOnlyList<YamlValue> lists = key is null ? [] : key.Items() is [{ IsList: false }, ..] ? [key] : key.Items();
        (List<BudgetInput[]> groups, HashSet<string> grouped) = ([], []);
        foreach (YamlValue list in lists)
        {
            BudgetInput[] group = [.. list.Items().Select(Find)];
            string? problem = Array.Find(
                group,
                input => input.Readings is null) is { } valued ? $"'{valued.Name}' has no readings. State its correlation under 'correlations'."
                : Array.Find(
                    group,
                    input => !grouped.Add(input.Name)) is { } twice ? $"'{twice.Name}' is named twice. Put all that were read together in one list."
                : group.DistinctBy(input => input.Readings!.Length).Count() > 1
                ? "inputs read together need the same number of readings, "
                    + $"but {string.Join(" and ", group.Select(input => $"'{input.Name}' has {input.Readings!.Length}"))}."
                : group.Length > 0
                    && group[0].Readings!.Where((_, set) => group.All(input => double.IsFinite(input.Readings![set])))
                        .Count() < 2 ? "fewer than two rows have a reading of every input."
                : null;
            groups.Add(problem is null ? group : throw list.Error(problem));
        }

        return
        [
            .. groups,
            .. Inputs.Where(input => input.Readings is not null && !grouped.Contains(input.Name)).Select(input => new[] { input }),
        ];
    }

    private List<BudgetInput[]> ReadCorrelations(YamlValue? key)
    {
        List<BudgetInput[]> groups = [];
        foreach (YamlValue entry in key?.Items() ?? [])
        {
            (BudgetInput one, BudgetInput other, double r) = entry.IsList && entry.Items() is [var first, var second, var value]
                ? (Find(first), Find(second), value.Number())
                : throw entry.Error("write each correlation as [a, b, 0.5].");
            string? problem = Math.Abs(r) > 1 ? $"{r} is impossible for '{one.Name}' and '{other.Name}': a correlation lies from -1 to 1."
                : Array.Find([one, other], input => input.Terms.Count == 0) is { } bare
                    ? $"'{bare.Name}' has no type B term to correlate. For readings taken together, use 'simultaneous'."
                : !_correlations.TryAdd((one.Name, other.Name), r) || !_correlations.TryAdd((other.Name, one.Name), r)
                    ? $"'{one.Name}' and '{other.Name}' must be two inputs, and named together once."
                : null;
            List<BudgetInput[]> touched =
                problem is null ? groups.FindAll(group => group.Contains(one) || group.Contains(other)) : throw entry.Error(problem);
            groups = [.. groups.Except(touched), [.. touched.SelectMany(group => group).Union([one, other])]];
        }

        return groups.Find(group => !ErrorGroup.IsPossible(CorrelationOf(group))) is { } impossible
            ? throw key!.Error(
                $"the correlation matrix of {string.Join(", ", impossible.Select(input => input.Name))} is impossible: "
                + "it is not positive semi-definite. Check the signs; a pair that is not listed counts as 0.")
            : groups;
    }
}
