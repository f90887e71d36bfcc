using Instrument.Statistics;

namespace Instrument.Service.Alarms;

/// <summary>Raises and ends a channel's alarms. Each ends only well inside its limit, so that noise cannot make it chatter.</summary>
internal sealed class ChannelAlarms(string channel, string? unit, AlarmBoard board)
{
    public static readonly string[] Kinds = ["value", "uncertainty", "drift", "stale", "formula"];

    private const double EndsAt = 0.8;

    /// <param name="result">The view that the limits judge.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="windowIsFull">Until it is, a large uncertainty is no fault.</param>
    public void Check(Analysis result, Limits limits, bool windowIsFull)
    {
        Flag? stale = result.Flags.FirstOrDefault(flag => flag.Code == "stale");
        board.Set("stale", stale?.Text, channel);
        board.Set("formula", result.Flags.FirstOrDefault(flag => flag.Code == "formula")?.Text, channel);

        // Without a fresh result nothing is known, so the other alarms stay as they are.
        if (stale is null && result.Mean is { } mean && Limits.UncertaintyInForce(result) is { } u)
        {
            board.Set("value", ValueProblem(mean, u, limits), channel);
            board.Set("uncertainty", UncertaintyProblem(u, limits, windowIsFull), channel);
            board.Set("drift", DriftProblem(result.Cleaning.Drift, limits), channel);
        }
    }

    private string? ValueProblem(double mean, double u, Limits limits)
    {
        double margin = !board.IsRaised("value", channel) ? 0 : limits.Hysteresis ?? Math.Min(u, (limits.High - limits.Low) / 4 ?? u);
        return mean < limits.Low + margin ? $"The mean, {Amount(mean, "G10")}, is below the limit of {Amount(limits.Low)}."
            : mean > limits.High - margin ? $"The mean, {Amount(mean, "G10")}, is above the limit of {Amount(limits.High)}."
            : null;
    }

    private string? UncertaintyProblem(double u, Limits limits, bool windowIsFull) =>
        (board.IsRaised("uncertainty", channel) ? u > EndsAt * limits.MaxU : windowIsFull && u > limits.MaxU)
            ? $"U, {Amount(u, "G3")}, is above the limit of {Amount(limits.MaxU)}."
            : null;

    private string? DriftProblem(Drift? drift, Limits limits) =>
        drift is not null && Math.Abs(drift.Rate) > (board.IsRaised("drift", channel) ? EndsAt : 1) * limits.MaxDrift
            ? $"The readings drift by {Amount(drift.Rate * 3600, "G3")} an hour, above the limit of {Amount(limits.MaxDrift * 3600, "G3")}."
            : null;

    private string Amount(double? value, string? format = null) => $"{value?.ToString(format, null)} {unit}".TrimEnd();
}
