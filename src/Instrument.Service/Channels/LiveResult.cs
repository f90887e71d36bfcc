using System.Text.Json.Serialization;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>A live channel's result. The top level describes its window.</summary>
internal sealed record LiveResult : ChannelResult
{
    public LiveResult(string name, string? unit, Analysis window)
        : base(name, unit, window)
    {
    }

    public required string Device { get; init; }

    /// <summary>The device's: connecting, running, silent, disconnected or faulty.</summary>
    public required string State { get; init; }

    /// <summary>Of a derived channel.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Formula { get; init; }

    /// <summary>The null in force, also while the window is still empty and has no budget.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Zero? Zero { get; init; }

    [JsonIgnore]
    public DateTimeOffset? WindowSince { get; init; }

    /// <summary>When the newest reading in the window was taken.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>The window's full length in slots.</summary>
    public int Window { get; init; }

    /// <summary>Every reading since the start, invalid ones included.</summary>
    public long Received { get; init; }

    /// <summary>Those of them that were overloads or missing values.</summary>
    public long Invalid { get; init; }

    /// <summary>Readings since the start that never came.</summary>
    public long Lost { get; init; }

    public Conformity? Conformity { get; init; }

    /// <summary>The kinds of this channel's alarms that are raised.</summary>
    public IReadOnlyList<string> Alarms { get; init; } = [];

    /// <summary>When the run's first reading was taken.</summary>
    public DateTimeOffset? RunSince { get; init; }

    /// <summary>The same statistics over everything since the last reset.</summary>
    [JsonPropertyOrder(100)]
    public required BudgetedAnalysis Run { get; init; }

    [JsonIgnore]
    public bool IsStale => Flags.Any(flag => flag.Code == "stale");
}
