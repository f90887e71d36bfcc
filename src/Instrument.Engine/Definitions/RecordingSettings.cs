using Instrument.Recording;

namespace Instrument.Engine.Definitions;

/// <summary>Where a stand records, and what it keeps.</summary>
public sealed record RecordingSettings
{
    /// <summary>Null to record nothing.</summary>
    public string? Folder { get; init; }

    public Retention Retention { get; init; } = new();

    /// <summary>The time between a channel's stored results.</summary>
    public TimeSpan ResultInterval { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The time between writes to the disk, which is about what a power cut may lose.</summary>
    public TimeSpan WriteInterval { get; init; } = Recorder.FlushInterval;

    /// <summary>
    /// Takes an edit over, but for what would move or delete data: an editor may have saved <c>365</c> on the way to <c>365d</c>.
    /// </summary>
    internal RecordingSettings Follow(RecordingSettings edited)
    {
        Retention wanted = edited.Retention;
        Retention safe = new(
            Math.Max(Retention.MaxBytes, wanted.MaxBytes),
            Longer(Retention.KeepReadings, wanted.KeepReadings),
            Longer(Retention.KeepResults, wanted.KeepResults));
        return edited with { Folder = Folder, Retention = safe };
    }

    // Null is for ever.
    private static TimeSpan? Longer(TimeSpan? one, TimeSpan? other) => one is null || one > other ? one : other;
}
