using System.Text.RegularExpressions;
using Instrument.Core.Units;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Reports.Figures;
using Instrument.Statistics;

namespace Instrument.Reports.Measurements;

/// <summary>All that a report says of one channel. It keeps no readings, so that channels can be read one after another.</summary>
public sealed partial record ReportedChannel(MeasurementResult Result, IReadOnlyList<Figure> Figures, string Command)
{
    /// <summary>What held when its readings were taken.</summary>
    public StandFacts Stand { get; init; } = new();

    /// <summary>Why it stands apart from the channel's readings before.</summary>
    public string? Remark { get; init; }

    /// <summary>The time of the first slot; its kind says whether the zone is known.</summary>
    public DateTime? Start { get; init; }

    public DateTime? End { get; init; }

    /// <summary>Those two in words; null where the readings have no times.</summary>
    public string? Span => ReportWriter.Span(Start, End);

    /// <summary>Readings and holes together; null, like <see cref="Hash"/>, where a file's were too many to keep.</summary>
    public long? Slots { get; init; }

    public ReadingHash? Hash { get; init; }

    /// <summary>Of a derived channel.</summary>
    public string? Formula { get; init; }

    /// <summary>The constants of its formula, and the formulas and constants of the derived channels behind it.</summary>
    public IReadOnlyList<string> Definitions { get; init; } = [];

    /// <param name="stored">The readings.</param>
    /// <param name="asked">Settings that override the stand's.</param>
    /// <param name="stand">What held when they were taken.</param>
    /// <param name="source">The arguments with which <c>analyze</c> reads the same readings.</param>
    /// <param name="parts">How finely to plot them; 0 for no plots.</param>
    public static ReportedChannel From(DatasetChannel stored, AnalysisSettings asked, StandFacts stand, IEnumerable<string> source, int parts)
    {
        (ChannelDefinition? definition, string? limitsUnit) = stand.Channel(stored.Name, stored.Unit);
        AnalysisSettings settings = definition?.Analysis.OverriddenBy(asked) ?? asked;
        IEnumerable<string> arguments =
            source.Concat(settings.Values.Where(pair => pair.Name != "noise").SelectMany(pair => new[] { $"--{pair.Name}", pair.Text }));
        stored = stored with { Unit = stored.Unit ?? definition?.Unit };
        (MeasurementResult result, Figure[] figures) = Evaluate(stored, settings, parts);

        // Limits are numbers in the stand's unit, and say nothing about readings in another.
        bool unitsAgree = limitsUnit is null || stored.Unit is null || UnitTable.Split(limitsUnit) == UnitTable.Split(stored.Unit);
        Limits limits = definition?.Limits ?? new();
        ReadingCheck readings = ExcursionWatch.Check(limits.Readings, stored.Readings.Span, stored.Interval);
        result = unitsAgree ? result.JudgedBy(limits, View.Record, readings) : result;
        return new(result, figures, CommandOf("analyze", arguments))
        {
            Stand = stand,
            Remark = unitsAgree || !limits.AreSet ? null : $"No verdict: the stand's limits are in {limitsUnit}, and these readings in {stored.Unit}.",
            Formula = stored.BudgetNode?.Model.Formula,
            Definitions = [.. DefinitionsIn([.. stored.BudgetNode?.All ?? []]).Distinct()],
            Start = stored.Start,
            End = stored.End,
            Slots = stored.Slots,
            Hash = stored.RawHash ?? (stored.Streamed is null ? ReadingHash.Of(stored.Readings.Span) : null),
        };
    }

    internal static string CommandOf(string command, IEnumerable<string> arguments) => $"instrument {command} {string.Join(' ', arguments.Select(Quoted))}";

    private static IEnumerable<string> DefinitionsIn(BudgetNode[] nodes) =>
    [
        .. nodes.Skip(1).Where(input => input.Model.Formula is not null).Select(input => $"{input.Name} = {input.Model.Formula}"),
        .. nodes.SelectMany(node => node.Model.Constants).Select(constant => $"{constant.Name} = {Notation.Exact(constant.Value, null)}"),
    ];

    private static (MeasurementResult Result, Figure[] Figures) Evaluate(DatasetChannel stored, AnalysisSettings settings, int parts)
    {
        if (parts == 0 || stored.Streamed is not null)
        {
            MeasurementResult plain = stored.Analyze(settings);
            return (plain, parts == 0 ? [] : [.. new NoiseFigures(plain, stored.Streamed!.Curves()).All()]);
        }

        AnalysisOptions options = stored.Options(settings);
        Inspection seen = Analyzer.Inspect(stored.Readings.Span, options);
        MeasurementResult result = stored.Result(seen.Analysis, options.CoverageProbability);
        return (result, [.. new ReadingFigures(result, stored.Readings.ToArray(), seen, parts).All(), .. new NoiseFigures(result, seen.Curves).All()]);
    }

    /// <summary>For a POSIX shell.</summary>
    private static string Quoted(string argument) =>
        PlainArgument().IsMatch(argument) ? argument : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"\A[A-Za-z0-9_@%+=:,./-]+\z")]
    private static partial Regex PlainArgument();
}
