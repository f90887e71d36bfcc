namespace Instrument.Core.Readings;

/// <summary>A <see cref="ReadingBlock"/> or a <see cref="Gap"/>. Every slot is in exactly one of them, and they come in order.</summary>
public abstract record ReadingEvent;
