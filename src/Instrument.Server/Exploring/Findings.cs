using Instrument.Core.Json;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Fitting;
using Instrument.Metrology.Results;
using Instrument.Reports.Figures;
using Instrument.Reports.Fits;
using Instrument.Reports.Measurements;
using Instrument.Reports.Tables;
using Instrument.Server.Http;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Server.Exploring;

/// <summary>The answer to a question about some readings. The first table has the gist.</summary>
internal sealed record Findings(IReadOnlyList<Table> Tables, IReadOnlyList<Figure> Figures)
{
    /// <summary>All that a file has.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <param name="runs">One channel's. Only a single run is gone into, since several have no common mean.</param>
    public static Findings Of(IReadOnlyList<ReportedChannel> runs) => runs is [var only]
        ? new([Gist(only, "Result"), .. ResultTables.Of(only.Result)], only.Figures)
        : new([.. runs.Select((run, index) => Gist(run, $"Result of run {index + 1} of {runs.Count}"))], []);

    public static Findings Of(ChannelFit fit) => new(
        [Table.Of(FitLines.Heading(fit), [.. FitLines.Of(fit), .. Lines(fit.Flags)])],
        [.. fit.Axes.SelectMany((_, axis) => FitReport.Figures($"fit-{axis}", fit, axis)).Select(figure => figure.Compact())]);

    public static Findings OfPlateaus(DatasetChannel channel)
    {
        IEnumerable<string[]> rows = new PlateauTable(null, new()).Of(channel).Select((plateau, index) => new[]
        {
            $"{index + 1}",
            PlusMinus(plateau.Mean, plateau.Interval?.HalfWidth ?? 0, channel.Unit),
            !plateau.Settled ? "still settling" : plateau.Interval is { } known ? $"{Percent(known.P)}, type A only" : "no uncertainty",
            $"{plateau.From + 1} to {plateau.To + 1}",
        });
        Table levels = new($"Plateaus of {channel.Name}", ["plateau", "level ± U", "remark", "readings"], [.. rows]);
        return new(channel.Flags.Count > 0 ? [levels, Table.Of("Flags", Lines(channel.Flags))] : [levels], []);
    }

    private static Table Gist(ReportedChannel run, string title)
    {
        MeasurementResult result = run.Result;
        return Table.Of(title,
        [
            ("mean ± U", result.ToString()),
            ("time span", run.Span),
            ("item", run.Stand.Details?.DeviceUnderTest),
            ("limits", result.Conformity is { } judged ? $"{judged.Verdict.Word()}. {judged.Text}" : null),
            ("remark", run.Remark),
            .. Lines(result.Flags),
        ]);
    }

    private static IEnumerable<(string, string?)> Lines(IEnumerable<Flag> flags) =>
        flags.Select(flag => ($"⚠ {flag.Code}", (string?)ClientWording.Of(flag.Text)));
}
