namespace Instrument.Acquisition.Events;

/// <summary>
/// Consecutive readings of every channel. The block is reused: it is valid only during OnNext, where the observer may overwrite it.
/// </summary>
internal sealed record SampleBlock : DeviceEvent
{
    private readonly double[] _values;
    private readonly int[] _overloads;

    public SampleBlock(int channelCount, int capacity)
    {
        _values = new double[channelCount * capacity];
        _overloads = new int[channelCount];
        Capacity = capacity;
    }

    public int Capacity { get; }

    public int ChannelCount => _overloads.Length;

    /// <summary>Readings of each channel.</summary>
    public int Count { get; private set; }

    /// <summary>Slots, filled or lost, before the first reading.</summary>
    public long FirstSlot { get; set; }

    /// <summary>When the first reading was taken; a step of the system clock does not move it.</summary>
    public DateTimeOffset Time { get; set; }

    /// <summary>Seconds between the time stamps of this block's readings; less than the sample interval in a burst.</summary>
    public double Spacing { get; set; }

    /// <summary>One channel's readings. NaN stands for an overload or a reading that the device marked invalid.</summary>
    public Span<double> Channel(int channel) => _values.AsSpan(channel * Capacity, Count);

    /// <summary>How many of the channel's NaNs are overloads.</summary>
    public int Overloads(int channel) => _overloads[channel];

    /// <summary>Appends one reading of each channel; an infinity marks an overload.</summary>
    public void Add(ReadOnlySpan<double> scan)
    {
        for (int channel = 0; channel < _overloads.Length; channel++)
        {
            double value = scan[channel];
            if (double.IsInfinity(value))
            {
                _overloads[channel]++;
                value = double.NaN;
            }

            _values[(channel * Capacity) + Count] = value;
        }

        Count++;
    }

    public void Clear()
    {
        Count = 0;
        Array.Clear(_overloads);
    }
}
