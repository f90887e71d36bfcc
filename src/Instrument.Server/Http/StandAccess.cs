using System.Text.Json.Serialization;
using Instrument.Core;
using Instrument.Engine;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;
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

    /// <summary>The server leaves a slash in a route's value encoded.</summary>
    public static string Decoded(string name) => name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public static int Within(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw new InputException($"{name}: {value} is not a number from {min} to {max}.");

    public static bool IsRun(string view) =>
        view is "window" or "run" ? view == "run" : throw new InputException($"view: '{view}' is neither 'window' nor 'run'.");

    public ChannelSnapshot Channel(string name)
    {
        StandSnapshot now = stand.Snapshot;
        if ((now.Find(name) ?? now.Find(Decoded(name))) is { } found)
        {
            return found;
        }

        string hint = now.Channels.Count > 0 ? Spelling.Hint(name, now.Channels.Select(channel => channel.Name)) : "No device has answered yet.";
        throw new HttpProblemException(StatusCodes.Status404NotFound, $"There is no channel '{name}'. {hint}");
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

    public Task<IReadOnlyList<Measurement>> MeasureAsync(IEnumerable<string> channels, MeasureRequest request, CancellationToken left)
    {
        string[] names = [.. channels.Select(name => Channel(name).Name)];
        return MeasureAsync(request.ToGoal(), (goal, cancel) => stand.MeasureAsync(names, goal, request.ToLabel(), cancel), left);
    }
}

/// <summary>When a fresh measurement is to end, in seconds, and what is stored with it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public record MeasureRequest(
    long? Count = null,
    double? Duration = null,
    double? UntilU = null,
    double? Max = null,
    bool Settle = false,
    string? Item = null,
    string? Note = null,
    string? Operator = null)
{
    public Goal ToGoal() => new() { Count = Count, Duration = Duration, UntilU = UntilU, Max = Max, Settle = Settle };

    public MeasurementLabel ToLabel() => new(Item, Note, Operator);
}
