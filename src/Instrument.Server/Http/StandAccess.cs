using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Engine;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Server.Measuring;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>What every route needs of the running service.</summary>
/// <param name="stand">The stand.</param>
/// <param name="gate">Bounds its fresh measurements.</param>
/// <param name="stopping">Set when the server stops.</param>
internal sealed class StandAccess(Stand stand, MeasurementGate gate, CancellationToken stopping)
{
    public Stand Stand => stand;

    public static int Within(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw new InputException($"{name}: {value} is not a number from {min} to {max}.");

    public static bool IsRun(string view) =>
        view is "window" or "run" ? view == "run" : throw new InputException($"view: '{view}' is neither 'window' nor 'run'.");

    public ChannelSnapshot Channel(string name)
    {
        StandSnapshot now = stand.Snapshot;
        if (now.Find(name) is { } found)
        {
            return found;
        }

        string hint = now.Channels.Count > 0 ? Spelling.Hint(name, now.Channels.Select(channel => channel.Name)) : "No device has answered yet.";
        throw new HttpProblemException(StatusCodes.Status404NotFound, $"There is no channel '{name}'. {hint}");
    }

    /// <summary>
    /// Half an interval before a view's first reading, so that rounding cannot move that out of a period; null while it has none.
    /// </summary>
    public static DateTimeOffset? StartOf(MeasurementResult view) => view.Since?.AddSeconds(-(view.SampleInterval ?? 0) / 2);

    /// <summary>Each channel's own window or run; with none named, of every channel that the stand has now.</summary>
    public (string Name, Period Period)[] Views(string[] channels, string view)
    {
        (bool isRun, DateTimeOffset now) = (IsRun(view), stand.Time.GetUtcNow());
        IEnumerable<ChannelSnapshot> live = channels.Length > 0 ? channels.Distinct().Select(Channel) : stand.Snapshot.Channels;
        return [.. live.Select(channel => (channel.Name, new Period(StartOf(isRun ? channel.Run : channel.Window) ?? now)))];
    }

    /// <summary>A name for a download that says whose it is, and from when.</summary>
    public string FileName(IReadOnlyList<string> channels, string extension)
    {
        string subject = channels is [var only] ? only : stand.Definition.Details.Name;
        string plain = string.Concat(subject.Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_'));
        return FormattableString.Invariant($"{plain} {stand.Time.GetUtcNow():yyyy-MM-dd'T'HHmmss}Z.{extension}");
    }

    public StandChannel Commands(string name) => stand[Channel(name).Name];

    /// <summary>Routes read the stand's own folder, and no path that a client names.</summary>
    public string Folder() => stand.Definition.Recording.Folder ?? throw new HttpProblemException(
        StatusCodes.Status404NotFound, "This stand keeps no recording. Turn it on under 'recording' in the stand file.");

    /// <summary>Is cancelled when the client leaves or the server stops.</summary>
    public CancellationTokenSource Until(CancellationToken left) => CancellationTokenSource.CreateLinkedTokenSource(left, stopping);

    public async Task<T> MeasureAsync<T>(Goal goal, Func<Goal, CancellationToken, Task<T>> measure, CancellationToken left)
    {
        using CancellationTokenSource end = Until(left);
        return await gate.RunAsync(goal, bounded => measure(bounded, end.Token));
    }

    public Task<IReadOnlyList<Measurement>> MeasureAsync(
        IEnumerable<string> channels, MeasureRequest request, CancellationToken left, Action<string, string>? progress = null)
    {
        ChannelSnapshot[] found = [.. channels.Select(Channel)];
        string[] names = [.. found.Select(channel => channel.Name)];
        return MeasureAsync(
            request.ToGoal(found), (goal, cancel) => stand.MeasureWithProgressAsync(names, goal, request.ToLabel(), progress, cancel), left);
    }
}

/// <summary>When a fresh measurement is to end, in seconds, and what is stored with it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public record MeasureRequest(
    long? Count = null,
    double? Duration = null,
    [property: Description("A number in the channel's unit, or a text such as 20uV or 2ppm.")] JsonElement? UntilU = null,
    double? Max = null,
    bool Settle = false,
    string? Item = null,
    string? Note = null,
    string? Operator = null)
{
    internal Goal ToGoal(IEnumerable<ChannelSnapshot> channels)
    {
        Goal goal = new() { Count = Count, Duration = Duration, Max = Max, Settle = Settle };
        return UntilU is { } target ? goal.Until(Quantity.Parse(target.ToString(), "untilU"), channels) : goal;
    }

    internal MeasurementLabel ToLabel() => new(Item, Note, Operator);
}
