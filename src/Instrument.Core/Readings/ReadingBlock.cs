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

    /// <summary>How many of the first readings were taken before a time.</summary>
    public int CountBefore(DateTimeOffset time)
    {
        int count = 0;
        while (count < Count && Start.After(count).Time < time)
        {
            count++;
        }

        return count;
    }

    /// <summary>Of one channel, without its first readings.</summary>
    public ReadingBlock Skip(int count) => count == 0 ? this : new(Start.After(count), Values[count..]);

    /// <summary>The same readings in memory of their own, which may be kept.</summary>
    public ReadingBlock Copy() => this with { Values = Values.ToArray() };
}
