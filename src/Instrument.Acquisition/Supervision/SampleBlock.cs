namespace Instrument.Acquisition.Supervision;

/// <summary>
/// Consecutive readings of every channel. The block is reused: it is valid only during OnNext, where the observer may overwrite it.
/// </summary>
internal sealed record SampleBlock
{
    private readonly double[] _values;

    public SampleBlock(int channelCount, int capacity) => (_values, ChannelCount, Capacity) = (new double[channelCount * capacity], channelCount, capacity);

    public int Capacity { get; }

    public int ChannelCount { get; }

    /// <summary>Readings of each channel.</summary>
    public int Count { get; private set; }

    /// <summary>Slots, filled or lost, before the first reading.</summary>
    public long FirstSlot { get; set; }

    /// <summary>When the first reading was taken; a step of the system clock does not move it.</summary>
    public DateTimeOffset Time { get; set; }

    /// <summary>Seconds between the time stamps of this block's readings; less than the sample interval in a burst.</summary>
    public double Spacing { get; set; }

    /// <summary>One channel's readings: NaN for one that the device marked invalid, +∞ for an overload.</summary>
    public Span<double> Channel(int channel) => _values.AsSpan(channel * Capacity, Count);

    /// <summary>Appends one reading of each channel; an infinity of either sign marks an overload.</summary>
    public void Add(ReadOnlySpan<double> scan)
    {
        for (int channel = 0; channel < ChannelCount; channel++)
        {
            _values[(channel * Capacity) + Count] = double.IsInfinity(scan[channel]) ? double.PositiveInfinity : scan[channel];
        }

        Count++;
    }

    public void Clear() => Count = 0;
}
