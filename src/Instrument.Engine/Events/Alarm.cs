namespace Instrument.Engine.Events;

public enum AlarmKind
{
    /// <summary>A channel's level is outside its limits.</summary>
    Value,

    /// <summary>A channel's single readings are outside theirs.</summary>
    Readings,
    Uncertainty,
    Drift,

    /// <summary>A channel's readings have stopped; with no channel, no result is being refreshed.</summary>
    Stale,
    Formula,

    /// <summary>A channel cannot be analysed.</summary>
    Fault,

    /// <summary>A device has never answered, or does not give what its channels take.</summary>
    Device,
    Recording,
    Configuration,
    Broker,

    /// <summary>Notifications cannot be delivered.</summary>
    Notification,
}

/// <summary>Something that is wrong now.</summary>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Text">What is wrong, as of the latest result.</param>
/// <param name="Since">When it began.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
public sealed record Alarm(AlarmKind Kind, string Text, DateTimeOffset Since, string? Channel, string? Device);

/// <summary>An alarm has begun or ended.</summary>
public sealed record AlarmChange(Alarm Alarm, bool IsRaised, DateTimeOffset Time);
