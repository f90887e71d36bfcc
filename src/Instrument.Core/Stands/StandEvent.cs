namespace Instrument.Core.Stands;

/// <summary>Something that happened.</summary>
/// <param name="Time">When.</param>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Text">What happened, for people.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
/// <param name="Count">How many readings or messages were lost, for a kind that loses some.</param>
public sealed record StandEvent(
    DateTimeOffset Time, EventKind Kind, string Text, string? Channel = null, string? Device = null, long? Count = null);
