using Instrument.Core;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>One channel's measurement as it was answered. It is never changed.</summary>
/// <param name="Time">When it was stored.</param>
/// <param name="Channel">What was read.</param>
/// <param name="Result">Its result, as the JSON that was given for it.</param>
/// <param name="Context">JSON of its circumstances: the instruments, their settings, the budget's terms and the program's version.</param>
public sealed record StoredMeasurement(DateTimeOffset Time, string Channel, string Result, string Context)
{
    /// <summary>Given by the store, from 1.</summary>
    public long Id { get; init; }

    /// <summary>The first id among the channels that were measured together.</summary>
    public long Batch { get; init; }

    public string? Item { get; init; }

    public string? Operator { get; init; }

    public string? Note { get; init; }

    /// <summary>pass, fail or undecided; null where no limits judged it.</summary>
    public string? Verdict { get; init; }

    /// <summary>Why it is not to be used; null while it stands.</summary>
    public Voiding? Voided { get; init; }

    /// <summary>Its checksum no longer fits, so nothing in it can be trusted.</summary>
    public bool IsDamaged { get; init; }
}

public sealed record Voiding(DateTimeOffset Time, string Reason);

/// <summary>The beginning of a calibration. Its points are added one by one, and nothing is ever changed.</summary>
/// <param name="Id">From 1.</param>
/// <param name="Time">When it was stored.</param>
/// <param name="Item">What was calibrated.</param>
/// <param name="Document">Its JSON.</param>
public sealed record StoredCalibration(long Id, DateTimeOffset Time, string? Item, string Document);

/// <summary>Which stored measurements are wanted. Null is any.</summary>
public sealed record MeasurementFilter(string? Item = null, string? Channel = null, string? Verdict = null, Period Period = default)
{
    /// <summary>From a user's words, of which an empty one is any too.</summary>
    public static MeasurementFilter Parse(string? item, string? channel, string? verdict, Period period) =>
        verdict is null or "" or "pass" or "fail" or "undecided"
            ? new(item is "" ? null : item, channel is "" ? null : channel, verdict is "" ? null : verdict, period)
            : throw new InputException($"verdict: '{verdict}' is none of pass, fail and undecided.");
}
