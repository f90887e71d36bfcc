using System.CommandLine;
using Instrument.Cli.Files;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Evaluation.Comparing;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Fits;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string> _a = new("A") { Description = "A measurement file or a recording's folder." };
    private readonly Argument<string?> _b = new("B") { Description = "Another, unless A holds both.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> _by = Text("--by", "COLUMN", "A column that alternates between two values. The first is A.");
    private readonly Option<string> _bFrom = Text("--b-from", "TIME", "Where B begins; --from and --to are then A's alone.");
    private readonly Option<string> _bTo = Text("--b-to", "TIME", "Where B ends.");
    private readonly Option<long[]> _stored = new("--measurement", "--id")
    {
        HelpName = "ID",
        Description = "A measurement that is stored in the folder A. Give it twice: for A, then for B.",
    };

    private readonly Option<string> _unit = Text("--unit", "UNIT", "The readings' unit, if the file does not say.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON document." };
    private readonly AnalysisOptionSet _analysis = new();
    private readonly BudgetOptionSet _budget = new();
    private readonly ReadOptionSet _reading = new();

    public CompareCommand()
        : base("compare", "Say whether B differs from A: two logs, two periods, two stored measurements, or alternating "
            + "readings.\nExample: instrument compare "
            + "before.csv after.csv")
    {
        Arguments.Add(_a);
        Arguments.Add(_b);
        this.AddOptions(_by, _bFrom, _bTo, _stored, _unit, _json);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _reading.AddTo(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        List<ChannelComparison> comparisons = Compare(parsed);
        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { comparisons = comparisons.Select(comparison => comparison.ToJson()) });
            return ExitCode.Done;
        }

        foreach (ChannelComparison comparison in comparisons)
        {
            ResultPrinter.PrintSection(Console.Out, comparison.Heading, comparison.Lines());
            ResultPrinter.PrintFlags(Console.Out, comparison.Result.Flags);
        }

        return ExitCode.Done;
    }

    private List<ChannelComparison> Compare(ParseResult parsed)
    {
        (string a, string? b, string? by) = (parsed.GetRequiredValue(_a), parsed.GetValue(_b), parsed.GetValue(_by));
        (string? from, string? to) = (parsed.GetValue(_bFrom), parsed.GetValue(_bTo));
        bool hasPeriod = (from ?? to) is not null;
        if (parsed.GetValue(_stored) is [_, ..] ids)
        {
            return ids.Length == 2 && (b ?? by ?? from ?? to) is null
                ? [StoredComparison.Of(new MeasurementStore(a), ids[0], ids[1])]
                : throw new InputException("--measurement: give it twice, with one folder and no period.");
        }

        if ((b is not null || hasPeriod) == (by is not null))
        {
            throw new InputException("Say what B is in one way: a second file, a period (--b-from, --b-to), --by, or --measurement twice.");
        }

        ReadOptions options = _reading.Read(parsed);
        AnalysisSettings settings = _analysis.Read(parsed, options);
        RecordComparer comparer = new(settings);
        Dataset Read(string place, ReadOptions how) =>
            Dataset.Read(place, how, by is null ? settings : null).WithUnit(parsed.GetValue(_unit));
        Dataset WithTerms(Dataset record) => _budget.Apply(record, parsed);
        if (by is not null)
        {
            return RecordingReader.IsRecording(a)
                ? comparer.ByChannel(
                    WithTerms(Read(a, options with { Columns = options.Columns.Count > 0 ? [.. options.Columns, by] : [] })), by)
                : comparer.ByLabel(WithTerms(Read(a, options with { LabelColumn = by, KeepsPlaces = true })), by);
        }

        // Two recordings may call different meters by one name.
        bool oneSetUp = b is null || b == a || !(RecordingReader.IsRecording(a) && RecordingReader.IsRecording(b));
        return comparer.Between(Read(a, options), Read(b ?? a, hasPeriod ? options with { From = from, To = to } : options), oneSetUp,
            WithTerms);
    }
}
