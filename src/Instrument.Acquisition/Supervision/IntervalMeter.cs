using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Supervision;

/// <summary>Measures the real sample interval and its jitter, in constant memory.</summary>
internal sealed class IntervalMeter
{
    private (long Slot, double Time)? _previous;
    private double _slots;
    private double _seconds;
    private double _weightedSquares;
    private long _steps;

    /// <summary>Times are the instants of sampling, as in polling, and not those at which a link happened to deliver.</summary>
    public bool KnowsInstants { get; set; }

    public bool PolledTooFast { get; set; }

    /// <summary>The device stamps its readings, so times of arrival are ignored.</summary>
    public bool UsesDeviceTime { get; private set; }

    public double? Interval => _seconds > 0 ? _seconds / _slots : null;

    /// <summary>The interval, if it was watched long enough to count lost slots by; a single burst says nothing about it.</summary>
    public double? SteadyInterval => UsesDeviceTime || (_steps >= 2 && _seconds >= 0.1) ? Interval : null;

    /// <summary>For how long the interval has been measured.</summary>
    public double Seconds => _seconds;

    public void Arrive(long slot, double time)
    {
        if (!UsesDeviceTime && _previous is var (lastSlot, lastTime))
        {
            Step(slot - lastSlot, time - lastTime);
        }

        _previous = (slot, time);
    }

    /// <summary>Adds the time between two readings by the device's own clock.</summary>
    public void DeviceStep(long slots, double seconds)
    {
        if (!UsesDeviceTime)
        {
            (_slots, _seconds, _weightedSquares, _steps) = (0, 0, 0, 0);
            UsesDeviceTime = KnowsInstants = true;
        }

        Step(slots, seconds);
    }

    /// <summary>The time until the next arrival is an outage, not an interval.</summary>
    public void Break() => _previous = null;

    public SamplingStatistics? Summary()
    {
        if (_steps < 2 || Interval is not { } interval)
        {
            return null;
        }

        // A step over m slots is taken as the sum of m independent intervals.
        double jitter = Math.Sqrt(Math.Max(0, _weightedSquares - (_seconds * interval)) / (_steps - 1));
        return new SamplingStatistics(interval, jitter, KnowsInstants && _steps >= 10 && jitter > interval / 4, PolledTooFast);
    }

    private void Step(long slots, double seconds)
    {
        _slots += slots;
        _seconds += seconds;
        _weightedSquares += seconds * seconds / slots;
        _steps++;
    }
}
