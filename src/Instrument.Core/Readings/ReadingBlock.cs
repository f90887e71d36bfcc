namespace Instrument.Core.Readings;

/// <summary>Readings in consecutive slots, of one channel or of several that were sampled together.</summary>
/// <param name="Start">Where the first reading lies.</param>
/// <param name="Values">One channel after another. NaN is an invalid reading, and +∞ an overload.</param>
/// <param name="ChannelCount">How many channels the values hold.</param>
public sealed record ReadingBlock(SlotPosition Start, ReadOnlyMemory<double> Values, int ChannelCount = 1) : ReadingEvent
{
    /// <summary>Readings of each channel.</summary>
    public int Count => Values.Length / ChannelCount;

    /// <summary>One channel, in the same memory.</summary>
    public ReadingBlock Channel(int index) => new(Start, Values.Slice(index * Count, Count));

    /// <summary>The same readings in memory of their own, which may be kept.</summary>
    public ReadingBlock Copy() => this with { Values = Values.ToArray() };
}
