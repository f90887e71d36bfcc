using Instrument.Core.Readings;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Server.Contracts;

/// <summary>A window's readings for a plot, in lists of one length. Null stands for a hole.</summary>
/// <param name="Slot">Each point's place in the window, from 0. A long window is thinned to the extremes of its parts.</param>
/// <param name="Raw">The reading.</param>
/// <param name="Cleaned">The reading less trend and tones; null for an outlier too.</param>
/// <param name="Trend">The fitted level and trend.</param>
/// <param name="Outliers">The slots of the readings that were left out.</param>
/// <param name="Slots">The window's present length, holes included.</param>
/// <param name="End">The time of its last slot.</param>
internal sealed record PlottedReadings(
    IReadOnlyList<int> Slot, IReadOnlyList<double?> Raw, IReadOnlyList<double?> Cleaned,
    IReadOnlyList<double?> Trend, IReadOnlyList<int> Outliers, int Slots, DateTimeOffset? End);

/// <summary>One view of a channel with everything needed to draw it, all from the same readings.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="SampleInterval">Seconds a slot; without it, times are in readings and frequencies in cycles a reading.</param>
/// <param name="Analysis">The result.</param>
/// <param name="Curves">ACF, spectrum, Allan deviation, histogram and averaging.</param>
/// <param name="Readings">Null for the run, which keeps none.</param>
internal sealed record ChannelPlots(string Name, string? Unit, double? SampleInterval, AnalysisJson Analysis, Curves Curves, PlottedReadings? Readings)
{
    public const int MaxPoints = 16_384;

    public static ChannelPlots OfRun(ChannelSnapshot channel)
    {
        (MeasurementResult result, Curves curves) = channel.InspectRun();
        return new(result.Name, result.Unit, result.SampleInterval, new(result), curves, null);
    }

    public static ChannelPlots OfWindow(ChannelSnapshot channel)
    {
        (MeasurementResult result, Inspection seen) = channel.InspectWindow();
        double[] raw = channel.Slots.Prepare(out _).ToArray();
        List<int> slots = raw.Length <= MaxPoints ? [.. Enumerable.Range(0, raw.Length)] : Extremes.Thin(raw, MaxPoints / 2);
        PlottedReadings readings = new(slots, At(raw), At(seen.Cleaned), At(seen.Trend), seen.Outliers, raw.Length, result.Until);
        return new(result.Name, result.Unit, result.SampleInterval, new(result), seen.Curves, readings);

        double?[] At(IReadOnlyList<double> values) => [.. slots.Select(slot => double.IsFinite(values[slot]) ? values[slot] : (double?)null)];
    }
}
