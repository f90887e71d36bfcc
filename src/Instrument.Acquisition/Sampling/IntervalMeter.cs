using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Sampling;

/// <summary>
/// Measures the real sample interval and its jitter, and notices when the rate changes, in constant memory.
/// Steps are judged in windows. One that deviates is kept apart until the next ones show a hiccup or a new rate.
/// </summary>
internal sealed class IntervalMeter
{
    private const double WindowSeconds = 2;
    private const int WindowSteps = 8;

    // What waited in a buffer arrives within this long after a connection's first reading, and says nothing about the rate.
    public const double BacklogSeconds = 0.1;

    // A large change is believed after a few windows. A small one is flagged first, and believed if it lasts.
    private const double SmallChange = 0.04;
    private const double LargeChange = 0.2;
    private const int WindowsForLargeChange = 3;
    private const int WindowsForSmallChange = 15;

    private (long Slot, double Time)? _previous;
    private double _firstArrival;
    private StepSums _backlog;
    private StepSums _usual;
    private StepSums _window;
    private StepSums _firstDeviating;
    private StepSums _laterDeviating;
    private int _deviatingWindows;
    private bool _hasChanged;

    /// <summary>Times are the instants of sampling, as in polling, and not those at which a link happened to deliver.</summary>
    public bool KnowsInstants { get; set; }

    public bool PolledTooFast { get; set; }

    /// <summary>The rate is set by the device, so a change shows only in the times.</summary>
    public bool WatchesRate { get; set; } = true;

    /// <summary>The device stamps its readings, so times of arrival are ignored.</summary>
    public bool UsesDeviceTime { get; private set; }

    public double? Interval => Best.Interval;

    /// <summary>The interval, if it was watched long enough to count lost slots by; a single burst says nothing about it.</summary>
    public double? SteadyInterval => UsesDeviceTime || IsSteady(Measured) ? Measured.Interval : null;

    /// <summary>An interval from as little as one step, which is better than none for the length of an outage.</summary>
    public double? RoughInterval => Best.Seconds >= BacklogSeconds ? Best.Interval : null;

    public double Jitter => Best.Jitter;

    /// <summary>For how long the interval has been measured.</summary>
    public double Seconds => Measured.Seconds;

    private StepSums Measured
    {
        get
        {
            bool windowAgrees = _usual.Steps == 0 || !WatchesRate || Math.Abs(_window.DeviationFrom(_usual)) <= SmallChange;
            return windowAgrees ? _usual + _window : _usual;
        }
    }

    private StepSums Best => IsSteady(Measured) ? Measured : Measured + _backlog;

    private bool IsInDoubt
    {
        get
        {
            StepSums deviating = _firstDeviating + _laterDeviating;
            bool isLarge = Math.Abs(deviating.DeviationFrom(_usual)) > LargeChange;
            return _deviatingWindows >= (isLarge ? 1 : WindowsForLargeChange) && deviating.DiffersFrom(_usual, _usual.Jitter);
        }
    }

    public void Arrive(long slot, double time)
    {
        if (_previous is not var (lastSlot, lastTime))
        {
            _firstArrival = time;
        }
        else if (!KnowsInstants && time - _firstArrival < BacklogSeconds)
        {
            _backlog += StepSums.OneStep(slot - lastSlot, time - lastTime);
        }
        else if (!UsesDeviceTime)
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
            Reset();
            UsesDeviceTime = KnowsInstants = true;
        }

        Step(slots, seconds);
    }

    /// <summary>The time until the next arrival is an outage, not an interval.</summary>
    public void Break() => _previous = null;

    /// <summary>Forgets the rate, since another instrument or setting now decides it.</summary>
    public void Reset()
    {
        _previous = null;
        _backlog = _usual = _window = _firstDeviating = _laterDeviating = default;
        _deviatingWindows = 0;
    }

    /// <summary>True once after each change of rate. The interval is then the new one.</summary>
    public bool TakeRateChange() => Interlocked.Exchange(ref _hasChanged, false);

    public SamplingStatistics? Summary()
    {
        StepSums sums = Best;
        if (sums.Steps < 2 || sums.Interval is not { } interval)
        {
            return null;
        }

        bool scatters = KnowsInstants && sums.Steps >= 10 && sums.Jitter > interval / 4;
        return new SamplingStatistics(interval, sums.Jitter, scatters || IsInDoubt, PolledTooFast);
    }

    private static bool IsSteady(StepSums sums) => sums.Steps >= 2 && sums.Seconds >= 0.1;

    private void Step(long slots, double seconds)
    {
        _window += StepSums.OneStep(slots, seconds);
        if (_window.Seconds >= WindowSeconds && _window.Steps >= WindowSteps)
        {
            Judge(_window);
            _window = default;
        }
    }

    private void Judge(StepSums window)
    {
        double deviation = _usual.Steps == 0 || !WatchesRate ? 0 : window.DeviationFrom(_usual);
        bool deviates = Math.Abs(deviation) > SmallChange;
        if (_deviatingWindows > 0 && (!deviates || Math.Sign(deviation) != Math.Sign(_firstDeviating.DeviationFrom(_usual))))
        {
            Keep(_usual + _firstDeviating + _laterDeviating);
        }

        if (!deviates)
        {
            _usual += window;
        }
        else if (_deviatingWindows++ == 0)
        {
            _firstDeviating = window;
        }
        else
        {
            _laterDeviating += window;
            DecideOnChange();
        }
    }

    // The first window that deviates may hold both rates, so only the later ones measure the new one.
    private void DecideOnChange()
    {
        bool isLarge = Math.Abs(_laterDeviating.DeviationFrom(_usual)) > LargeChange;
        bool isCertain = _laterDeviating.DiffersFrom(_usual, double.Hypot(_usual.Jitter, _laterDeviating.Jitter));
        if (isCertain && _deviatingWindows >= (isLarge ? WindowsForLargeChange : WindowsForSmallChange))
        {
            Keep(_laterDeviating);
            _hasChanged = true;
        }
    }

    private void Keep(StepSums usual)
    {
        _usual = usual;
        _firstDeviating = _laterDeviating = default;
        _deviatingWindows = 0;
    }
}
