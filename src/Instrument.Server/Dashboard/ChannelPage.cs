using Instrument.Core.Json;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Reports.Figures;
using Instrument.Reports.Tables;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Server.Dashboard;

/// <summary>One view of a channel as its page shows it, all from the same readings.</summary>
internal sealed record ChannelPage(Readout Readout, IReadOnlyList<Flag> Flags, IReadOnlyList<Table> Tables, IReadOnlyList<Figure> Figures)
{
    private const int Parts = 600;

    public static ChannelPage OfWindow(ChannelSnapshot channel)
    {
        (MeasurementResult result, Inspection seen) = channel.InspectWindow();
        ReadingFigures readings = new(result, channel.Slots.Prepare(out _).ToArray(), seen, Parts);
        return Of(channel, result, [.. readings.All(), .. new NoiseFigures(result, seen.Curves).All()]);
    }

    public static ChannelPage OfRun(ChannelSnapshot channel)
    {
        (MeasurementResult result, Curves curves) = channel.InspectRun();
        return Of(channel, result, [.. new NoiseFigures(result, curves).All()]);
    }

    private static ChannelPage Of(ChannelSnapshot channel, MeasurementResult result, Figure[] figures) =>
        new(Readout.From(result), [.. result.Warnings], [.. ResultTables.Of(result), Source(channel)], figures);

    private static Table Source(ChannelSnapshot live) => Table.Of("Readings",
    [
        ("device", $"{live.Device}, {live.State.Word()}"),
        ("formula", live.Formula),
        ("sample interval", live.Window.SampleInterval is { } interval ? Notation.Digits(interval, 4, "s") : "not known yet"),
        ("since the start", $"{Count(live.Received)} received, {Count(live.Invalid)} invalid, {Count(live.Lost)} lost"),
        ("window", $"the latest {Count(live.Definition.Window)}"),
        ("run", live.Run.Since is { } since ? Invariant($"since {since.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC") : null),
    ]);

    private static string Count(long count) => Notation.Fixed(count, 0);
}
