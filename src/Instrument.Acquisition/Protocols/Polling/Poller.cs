using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Protocols.Polling;

/// <summary>The loop of every device that must be asked for each reading.</summary>
internal sealed class Poller(Session session, Pacing pacing, IPolled device)
{
    private const int FailuresToReconnect = 3;

    private readonly SampleWriter _output = session.Output;
    private readonly StandClock _clock = session.Clock;
    private readonly RepeatDetector _repeats = new();
    private bool _isDescribed;
    private double? _describedInterval;
    private int _failures;

    public void Run()
    {
        if (pacing.ByMeter && session.Device.Interval is null)
        {
            FollowMeter();
        }
        else
        {
            KeepSchedule();
        }
    }

    private void KeepSchedule()
    {
        double? requested = session.Device.Interval;
        Schedule schedule = new(requested ?? _output.NominalInterval ?? Math.Max(pacing.Fastest, pacing.Conversion ?? 0), requested is not null, _clock.Now);
        _output.IntervalMeter.KnowsInstants = true;
        while (true)
        {
            _clock.SleepUntil(schedule.Due, session.Stop);
            LoseSlots(schedule.SkipMissed(_clock.Now));
            _clock.SleepUntil(schedule.Due, session.Stop);
            double began = _clock.Now;
            GapCause? failure = device.Poll();
            schedule.Polled(began, _clock.Now, failure is null);
            _output.IntervalMeter.PolledTooFast = _repeats.Repeats || (requested is not null && (schedule.IsStretched || requested < pacing.Conversion));
            Deliver(failure, began, schedule.IsSettled ? schedule.Interval : _output.NominalInterval ?? requested);
        }
    }

    private void FollowMeter()
    {
        // A meter that answers at once after all must not be polled without a pause.
        double shortest = (pacing.Conversion / 4) ?? pacing.Fastest;
        double? previous = null;
        for (long polls = 0; ; polls++)
        {
            double began = _clock.Now;
            GapCause? failure = device.Poll();
            double now = _clock.Now;
            if (polls > 3 && _output.Interval is { } usual && previous is { } last && now - last > usual + Math.Max(0.75 * usual, 0.25))
            {
                LoseSlots((long)Math.Round((now - last) / usual) - 1);
            }

            _output.IntervalMeter.PolledTooFast = _repeats.Repeats;
            Deliver(failure, now, null);
            previous = now;
            _clock.SleepUntil(began + shortest, session.Stop);
        }
    }

    private void LoseSlots(long slots)
    {
        if (slots > 0 && _isDescribed)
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

        if (!_isDescribed || interval != _describedInterval)
        {
            _output.Describe(device.Identity, device.Channels, interval);
            (_isDescribed, _describedInterval) = (true, interval);
        }

        _failures = 0;
        _repeats.Add(device.Scan);
        _output.TakenAt = time;
        _output.Add(device.Scan);
        _output.Flush();
    }

    // Starting over also sets the instrument up again, which cures a power cycle or a turned knob.
    private void Fail(GapCause cause)
    {
        _output.Lose(1, cause);
        _output.Flush();
        if (++_failures >= FailuresToReconnect)
        {
            throw new DeviceException(cause == GapCause.NoReply ? DeviceState.Silent : DeviceState.Faulty, device.Problem) { Cause = cause };
        }
    }
}
