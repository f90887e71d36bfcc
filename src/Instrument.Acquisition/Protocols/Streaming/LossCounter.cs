using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Streaming;

/// <summary>Counts lost readings exactly where a device numbers or stamps them, and by the garbled ones where it does not.</summary>
/// <param name="output">Where losses go.</param>
/// <param name="counterWrap">Where the counter starts again at 0; null for any power of two.</param>
/// <param name="secondsPerTick">The unit of the device's time stamps.</param>
internal sealed class LossCounter(SampleWriter output, double? counterWrap = null, double secondsPerTick = 1)
{
    private const double TimeWrap = 4294967296;
    private const int StepsToLearn = 3;

    private double? _counter;
    private double? _time;
    private double _step = double.PositiveInfinity;
    private int _steps;
    private bool _stampsAreWhole = true;
    private long _garbled;
    private long _unnumbered;

    /// <summary>Readings that came but could not be used. With a counter, the next good one corrects their number.</summary>
    public void Garbled(long count = 1)
    {
        _garbled += count;
        if (_counter is null && _time is null)
        {
            Finish();
        }
    }

    /// <summary>A line that has been given its slot, but whose number was not read. The next number does not show it as lost.</summary>
    public void Unnumbered() => _unnumbered++;

    /// <summary>Call before adding a reading. False if it repeats the one before, and must not be added.</summary>
    public bool Admit(double? counter, double? time)
    {
        if (counter is null && time is null)
        {
            return true;
        }

        if (output.IsInterrupted)
        {
            (_counter, _time) = (null, null);
        }

        _stampsAreWhole &= double.IsInteger(time ?? 0);
        double? seconds = (time - _time + (time < _time && _time > TimeWrap / 2 ? TimeWrap : 0)) * secondsPerTick;
        double? slots = counter is { } number ? CounterSlots(number) : TimeSlots(seconds);
        double? lost = slots - 1 - _unnumbered;
        (_counter, _time, _unnumbered) = (counter, time, 0);
        if (slots is not (>= 1 and < 1e12) || (slots > 1 && slots > output.MaxSlotsPassed))
        {
            return Restart(slots);
        }

        if (lost > 0)
        {
            output.Lose((long)lost, _garbled > 0 ? GapCause.Garbled : GapCause.Skipped);
        }

        if (seconds >= 0)
        {
            output.IntervalMeter.DeviceStep((long)slots, seconds.Value);
        }

        _garbled = 0;
        return true;
    }

    public void Finish()
    {
        if (_garbled > 0)
        {
            output.Reject(_garbled);
        }

        _garbled = 0;
    }

    private bool Restart(double? slots)
    {
        _garbled += slots == 0 ? 1 : 0;
        Finish();
        if (slots is not (null or 0))
        {
            // The count went back or leapt: the device was reset, or the field was damaged.
            output.Interrupt(GapCause.Skipped);
        }

        return slots != 0;
    }

    private double? CounterSlots(double number)
    {
        if (_counter is not { } last || number >= last)
        {
            return number - _counter;
        }

        double wrap = counterWrap ?? Math.Max(256, Math.Pow(2, Math.Ceiling(Math.Log2(Math.Abs(last) + 1))));
        double forward = number - last + wrap;
        return forward >= 1 && forward <= (counterWrap is null ? 8 : wrap / 4) ? forward : -1;
    }

    private double? TimeSlots(double? elapsed)
    {
        if (elapsed is not { } seconds || seconds < 0)
        {
            return elapsed is null ? null : -1;
        }

        if (_steps++ < StepsToLearn)
        {
            _step = Math.Min(_step, seconds);
            return 1 + _garbled + _unnumbered;
        }

        // Stamps as coarse as the interval cannot tell a lost reading from rounding.
        double slots = _stampsAreWhole && _step < 3 * secondsPerTick
            ? 1 + _garbled + _unnumbered
            : Math.Max(1, Math.Round(seconds / Math.Max(_step, 1e-9)));
        _step += ((seconds / slots) - _step) / 16;
        return slots;
    }
}
