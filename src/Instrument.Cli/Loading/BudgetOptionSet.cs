using System.CommandLine;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Loading;

/// <summary>The options that give type B terms to a command's channels.</summary>
/// <param name="withStand">Whether they can also come from a stand file.</param>
internal sealed class BudgetOptionSet(bool withStand = true)
{
    private readonly Option<string[]> _terms = new("--type-b")
    {
        HelpName = "TERM",
        Description = "A type B term, as uniform=0.001, normal=2+1.5% or certificate=0.002,k=2. Repeat it for more.",
    };

    private readonly Option<bool> _noDataSheet =
        new("--no-data-sheet") { Description = "Leave the data sheet's accuracy out of the budget." };
    private readonly Option<string> _stand =
        Text("--stand", "STAND.yaml", "Take the type B terms of this stand's channels of the same names.");

    public void AddTo(Command command) => command.AddOptions(withStand ? [_terms, _noDataSheet, _stand] : [_terms, _noDataSheet]);

    public IReadOnlyList<TypeBTerm> Terms(ParseResult parsed) =>
        [.. (parsed.GetValue(_terms) ?? []).Select((text, index) => TypeBTerm.Parse(text, _terms.Name, index))];

    public bool KeepsDataSheet(ParseResult parsed) => !parsed.GetValue(_noDataSheet);

    public Dataset Apply(Dataset stored, ParseResult parsed)
    {
        stored = withStand && parsed.GetValue(_stand) is { } stand
            ? DatasetBudgets.WithStand(stored, StandLoader.Load(stand).Stand.ErrorModels())
            : stored;
        return parsed.GetValue(_terms) is [_, ..] || !KeepsDataSheet(parsed)
            ? DatasetBudgets.WithTerms(stored, Terms(parsed), KeepsDataSheet(parsed))
            : stored;
    }
}
