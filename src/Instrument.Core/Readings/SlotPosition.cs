namespace Instrument.Core.Readings;

/// <summary>Where a run of consecutive readings lies.</summary>
/// <param name="SequenceId">Names one numbering of slots. Readings with the same sequence and slot were taken together.</param>
/// <param name="Slot">The first reading's slot; a reading that was lost leaves its slot empty.</param>
/// <param name="Time">When the first reading was taken.</param>
/// <param name="Interval">Seconds between slots, once known.</param>
public readonly record struct SlotPosition(long SequenceId, long Slot, DateTimeOffset Time, double? Interval)
{
    /// <summary>Seconds between these readings' times, where they came in a burst and it is less than the interval.</summary>
    public double? Spacing { get; init; }

    public SlotPosition After(long slots) =>
        this with { Slot = Slot + slots, Time = Time.AddTicks((long)Math.Round(slots * (Spacing ?? Interval ?? 0) * TimeSpan.TicksPerSecond)) };

    /// <summary>
    /// The empty slots from here to a later reading. Between two sequences they follow from the times, and there is always one.
    /// </summary>
    public long SlotsUntil(SlotPosition later) =>
        later.SequenceId == SequenceId ? Math.Max(0, later.Slot - Slot)
        : (Interval ?? later.Interval) is { } interval ? Math.Max(1, (long)Math.Round((later.Time - Time).TotalSeconds / interval))
        : 1;
}
