namespace Instrument.Core;

/// <summary>Something that happened.</summary>
/// <param name="Time">When.</param>
/// <param name="Kind">A fixed word for programs, such as gap or note.</param>
/// <param name="Text">What happened, for people.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
/// <param name="Count">How many readings were lost, for a kind that loses some.</param>
public sealed record StandEvent(
    DateTimeOffset Time, string Kind, string Text, string? Channel = null, string? Device = null, long? Count = null)
{
    // Declared here so that it stays the last field of an event's JSON.
    public DateTimeOffset Time { get; init; } = Time;
}
