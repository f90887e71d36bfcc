using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Drivers;

/// <summary>The connection to every device that must be asked for each reading.</summary>
internal sealed class Poller(DeviceContext context, Pacing pacing, IPolled device) : IDeviceConnection
{
    private const int FailuresBeforeReconnect = 3;

    private readonly SampleWriter _output = context.Writer;
    private readonly StandClock _clock = context.Clock;
    private readonly double? _requested = context.Device.Interval;
    private readonly RepeatDetector _repeats = new();
    private Schedule? _schedule;
    private (string? Identity, double? Interval)? _described;
    private int _failures;
    private long _polls;
    private double _lastBegan = double.NegativeInfinity;
    private double _lastEnded;

    public void Read()
    {
        if (pacing.ByMeter && _requested is null)
        {
            FollowMeter();
        }
        else
        {
            KeepSchedule(_schedule ??= NewSchedule());
        }
    }

    // The context closes the port.
    public void Dispose()
    {
    }

    private Schedule NewSchedule()
    {
        _output.IntervalMeter.KnowsInstants = true;
        double shortest = _requested ?? Math.Max(pacing.Fastest, pacing.Conversion ?? 0);
        return new Schedule(shortest, _requested is not null, _clock.Now, _output.NominalInterval);
    }

    private void KeepSchedule(Schedule schedule)
    {
        if (!context.WaitUntil(schedule.Due))
        {
            return;
        }

        LoseSlots(schedule.SkipMissed(_clock.Now));
        if (!context.WaitUntil(schedule.Due))
        {
            return;
        }

        double began = _clock.Now;
        GapCause? failure = device.Poll();
        schedule.Polled(began, _clock.Now, failure is null);
        bool asksTooMuch = _requested is not null && (schedule.IsStretched || _requested < pacing.Conversion);
        _output.IntervalMeter.PolledTooFast = _repeats.Repeats || asksTooMuch;
        Deliver(failure, began, schedule.IsSettled ? schedule.Interval : _output.NominalInterval);
    }

    private void FollowMeter()
    {
        // A meter that answers at once after all must not be polled without a pause.
        if (!context.WaitUntil(_lastBegan + ((pacing.Conversion / 4) ?? pacing.Fastest)))
        {
            return;
        }

        _lastBegan = _clock.Now;
        GapCause? failure = device.Poll();
        double now = _clock.Now;
        double elapsed = now - _lastEnded;
        if (_polls++ > 3 && _output.Interval is { } usual && elapsed > usual + Math.Max(0.75 * usual, 0.25))
        {
            LoseSlots((long)Math.Round(elapsed / usual) - 1);
        }

        _lastEnded = now;
        _output.IntervalMeter.PolledTooFast = _repeats.Repeats;
        Deliver(failure, now, null);
    }

    private void LoseSlots(long slots)
    {
        if (slots > 0 && _described is not null)
        {
            _output.Lose(slots, _failures > 0 ? GapCause.NoReply : GapCause.MissedPoll);
        }
    }

    private void Deliver(GapCause? failure, double time, double? interval)
    {
        if (failure is { } cause)
        {
            Fail(cause);
            return;
        }

        if (_described != (device.Identity, interval))
        {
            _output.Describe(device.Identity, device.Channels, interval);
            _described = (device.Identity, interval);
        }

        _failures = 0;
        _repeats.Add(device.Scan);
        _output.Add(device.Scan, time);
    }

    // Starting over also sets the instrument up again, which cures a power cycle or a turned knob.
    private void Fail(GapCause cause)
    {
        _output.Lose(1, cause);
        if (++_failures >= FailuresBeforeReconnect)
        {
            DeviceState state = cause == GapCause.NoReply ? DeviceState.Silent : DeviceState.Faulty;
            throw new DeviceException(state, device.Problem) { Cause = cause };
        }
    }
}
