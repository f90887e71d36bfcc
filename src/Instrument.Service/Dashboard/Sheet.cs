using Instrument.Service.Channels;
using Instrument.Service.Reports;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Dashboard;

/// <summary>One view of a channel as its page shows it, all from the same readings.</summary>
internal sealed record Sheet(Readout Readout, IReadOnlyList<Flag> Flags, IReadOnlyList<Table> Tables, IReadOnlyList<Figure> Figures)
{
    private const int Parts = 600;

    public static Sheet OfWindow(LiveChannel channel)
    {
        (Window window, AnalysisOptions options) = (channel.Readings.CopyWindow(), channel.Readings.Options);
        double[] raw = Holes.Prepare(window.Slots, out Holes holes).ToArray();
        Inspection seen = Analyzer.Inspect(raw, options);
        ChannelResult result = Named(channel, seen.Analysis.With(holes), window.Since(options.SampleInterval), options.SampleInterval);
        return Of(channel, result, [.. new ReadingFigures(result, raw, seen, Parts).All(), .. new NoiseFigures(result, seen.Curves).All()]);
    }

    public static Sheet OfRun(LiveChannel channel)
    {
        RunView run = channel.Readings.CopyRun();
        ChannelResult result = Named(channel, run.Analyze(), run.Since, channel.Readings.Interval);
        return Of(channel, result, [.. new NoiseFigures(result, run.Curves()).All()]);
    }

    private static ChannelResult Named(LiveChannel channel, Analysis analysis, DateTimeOffset? since, double? interval) =>
        new(channel.Name, channel.Readings.Unit, channel.Complete(analysis, since)) { SampleInterval = interval };

    private static Sheet Of(LiveChannel channel, ChannelResult result, Figure[] figures) =>
        new(Readout.Of(result, result.Unit), result.Flags, [.. ResultTables.Of(result), Source(channel.Result)], figures);

    private static Table Source(LiveResult live) => Table.Of("Readings",
    [
        ("device", $"{live.Device}, {live.State}"),
        ("formula", live.Formula),
        ("sample interval", live.SampleInterval is null ? "not known yet" : Notation.Digits(live.SampleInterval, 4, "s")),
        ("since the start", $"{Notation.Fixed(live.Received, 0)} received, {Notation.Fixed(live.Invalid, 0)} invalid, {Notation.Fixed(live.Lost, 0)} lost"),
        ("window", $"the latest {Notation.Fixed(live.Window, 0)}"),
        ("run", live.RunSince is { } since ? FormattableString.Invariant($"since {since.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC") : null),
    ]);
}
