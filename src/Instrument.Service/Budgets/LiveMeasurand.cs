using Instrument.Service.Channels;
using Instrument.Statistics;

namespace Instrument.Service.Budgets;

/// <summary>A live channel as its budget sees it. A formula's slopes are taken where its inputs were while the result's own readings were taken.</summary>
internal static class LiveMeasurand
{
    /// <param name="channel">The channel.</param>
    /// <param name="since">When the first of those readings was taken.</param>
    public static Measurand Of(LiveChannel channel, DateTimeOffset? since) => new(
        channel.Name, channel.Readings.Errors, channel.Readings.Zero, double.NaN, [.. channel.Inputs.Select(input => Of(input, since) with { Value = Level(input, since) })]);

    private static double Level(LiveChannel input, DateTimeOffset? since)
    {
        LiveResult result = input.Result;
        bool Covers(DateTimeOffset? start) => (start - since)?.Duration() <= (result.Time - since) / 10;

        // A view's own mean is the better one, since it is cleaned.
        return (Covers(result.WindowSince) ? result.Mean : null)
            ?? (Covers(result.RunSince) || (since < result.RunSince && since < result.WindowSince) ? result.Run.Mean : null)
            ?? (since <= result.WindowSince ? result.Mean : null)
            ?? Latest(input.Readings, since);
    }

    private static double Latest(Channel channel, DateTimeOffset? since)
    {
        Window window = channel.CopyWindow();
        double slots = Math.Round((window.Newest - since)?.TotalSeconds / channel.Interval ?? window.Slots.Length) + 1;
        return RecordSteps.Mean([.. window.Slots.TakeLast((int)Math.Clamp(slots, 1, int.MaxValue)).Where(double.IsFinite)]);
    }
}
