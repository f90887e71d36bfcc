namespace Instrument.Acquisition.Sampling;

/// <summary>Places readings in time, evenly although they arrive in bursts, and never later than they arrived.</summary>
internal sealed class Timeline
{
    // A device's clock is followed until its readings would seem this much older than their arrival.
    private const double MaxLag = 1;

    /// <summary>The time given to the last reading.</summary>
    public double Last { get; private set; } = double.NegativeInfinity;

    /// <summary>Moves <see cref="Last"/> on to the newest reading, and returns the seconds between the slots before it.</summary>
    /// <param name="arrival">When that reading came.</param>
    /// <param name="slots">How many slots it lies after the last one.</param>
    /// <param name="interval">The sample interval, or 0 if it is unknown.</param>
    /// <param name="followsDeviceClock">The device's own stamps show that no more time has passed than the slots take.</param>
    public double Advance(double arrival, long slots, double interval, bool followsDeviceClock)
    {
        double available = (arrival - Last) / slots;
        double lag = arrival - Last - (slots * interval);

        // A little stretching lets the times keep up with a device whose clock is slow.
        double stretched = interval * (followsDeviceClock && lag < MaxLag / 4 ? 1.01 : 1.05);
        if (available > stretched && followsDeviceClock && lag < MaxLag)
        {
            Last += slots * stretched;
            return stretched;
        }

        Last = arrival;
        bool differsByRounding = Math.Abs(available - interval) < 1e-6 * interval;
        return available > stretched || differsByRounding ? interval : available;
    }
}
