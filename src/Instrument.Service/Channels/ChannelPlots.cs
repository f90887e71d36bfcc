using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>A window's readings for a plot, in lists of one length. Null stands for a hole.</summary>
/// <param name="Slot">Each point's place in the window, from 0. A long window is thinned to the extremes of its parts.</param>
/// <param name="Raw">The reading.</param>
/// <param name="Cleaned">The reading less trend and tones; null for an outlier too.</param>
/// <param name="Trend">The fitted level and trend.</param>
/// <param name="Outliers">The slots of the readings that were left out.</param>
/// <param name="Slots">The window's present length, holes included.</param>
/// <param name="End">The time of its last slot.</param>
internal sealed record PlottedReadings(
    IReadOnlyList<int> Slot, IReadOnlyList<double?> Raw, IReadOnlyList<double?> Cleaned, IReadOnlyList<double?> Trend, IReadOnlyList<int> Outliers, int Slots, DateTimeOffset? End);

/// <summary>One view of a channel with everything needed to draw it, all from the same readings.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="SampleInterval">Seconds a slot; without it, times are in readings and frequencies in cycles a reading.</param>
/// <param name="Analysis">The result.</param>
/// <param name="Curves">ACF, spectrum, Allan deviation, histogram and averaging.</param>
/// <param name="Readings">Null for the run, which keeps none.</param>
internal sealed record ChannelPlots(string Name, string? Unit, double? SampleInterval, BudgetedAnalysis Analysis, Curves Curves, PlottedReadings? Readings)
{
    public const int MostPoints = 16_384;

    public static ChannelPlots OfRun(LiveChannel channel)
    {
        RunView run = channel.Readings.CopyRun();
        return new(channel.Name, channel.Readings.Unit, channel.Readings.Interval, channel.Complete(run.Analyze(), run.Since), run.Curves(), null);
    }

    public static ChannelPlots OfWindow(LiveChannel channel)
    {
        (Window window, AnalysisOptions options) = (channel.Readings.CopyWindow(), channel.Readings.Options);
        double[] raw = Holes.Prepare(window.Slots, out Holes holes).ToArray();
        Inspection seen = Analyzer.Inspect(raw, options);
        int[] slots = Thinned(raw);
        PlottedReadings readings = new(slots, At(raw), At(seen.Cleaned), At(seen.Trend), seen.Outliers, raw.Length, window.Newest);
        return new(channel.Name, channel.Readings.Unit, options.SampleInterval, channel.Complete(seen.Analysis.With(holes), window.Since(options.SampleInterval)), seen.Curves, readings);

        double?[] At(IReadOnlyList<double> values) => [.. slots.Select(slot => double.IsFinite(values[slot]) ? values[slot] : (double?)null)];
    }

    private static int[] Thinned(double[] raw) => raw.Length <= MostPoints
        ? [.. Enumerable.Range(0, raw.Length)]
        : [.. Enumerable.Range(0, raw.Length).Chunk((raw.Length / (MostPoints / 2)) + 1).SelectMany(part => new[]
        {
            part.MinBy(slot => double.IsNaN(raw[slot]) ? double.PositiveInfinity : raw[slot]),
            part.MaxBy(slot => double.IsNaN(raw[slot]) ? double.NegativeInfinity : raw[slot]),
        }.Distinct().Order())];
}
