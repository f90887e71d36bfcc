namespace Instrument.Core.Readings;

/// <summary>Slots without a reading, on every channel. An outage is reported when it ends, since only then is its length known.</summary>
/// <param name="FirstSlot">The first slot that is lost.</param>
/// <param name="Slots">At least one.</param>
/// <param name="IsEstimate">The number comes from the clock, not from counting.</param>
/// <param name="Cause">Why the readings are missing.</param>
/// <param name="Time">When the gap began.</param>
public sealed record Gap(long FirstSlot, long Slots, bool IsEstimate, GapCause Cause, DateTimeOffset Time) : ReadingEvent
{
    public string Reason => Cause switch
    {
        GapCause.Garbled => "the data was garbled",
        GapCause.CutLine => "the first line may have been cut",
        GapCause.Skipped => "the device's counter or clock skipped",
        GapCause.MissedPoll => "a poll missed its slot",
        GapCause.NoReply => "the device did not answer in time",
        GapCause.Overflow => "the device's buffer overflowed",
        GapCause.OtherUnit => "the device showed another unit or function",
        GapCause.Held => "the display was held",
        GapCause.Silent => "the device was silent",
        GapCause.QueueFull => "this program could not keep up",
        _ => "the device was disconnected",
    };
}

public enum GapCause
{
    Garbled,
    CutLine,
    Skipped,
    MissedPoll,
    NoReply,
    Overflow,
    OtherUnit,
    Held,
    Silent,
    Disconnected,
    QueueFull,
}
