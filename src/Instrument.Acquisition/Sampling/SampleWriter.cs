using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Serilog;
using Serilog.Events;

namespace Instrument.Acquisition.Sampling;

/// <summary>What a <see cref="SampleWriter"/> knows of its device before the device has said anything.</summary>
internal sealed record DeviceLabels(string Name, string Port, ChannelNames Channels, Accuracy? Accuracy);

/// <summary>Takes a device's readings and losses, and keeps track of its identity, rate and state. It outlives connections.</summary>
internal sealed class SampleWriter : IReadingWriter
{
    // A first burst waits this long for the interval that it is to be spaced by.
    private const double MaxHold = 1;
    private const int MinBurst = 4;

    private readonly DeviceLabels _device;
    private readonly StandClock _clock;
    private readonly ILogger _log;
    private readonly IDeviceObserver _observer;
    private readonly SlotEmitter _emitter;
    private readonly PendingSlots _pending;
    private DeviceInfo? _info;
    private StateChange? _state;
    private GapCause? _outage;
    private int _channelCount = -1;
    private int _layout;
    private string[] _units = [];
    private bool _hasArrived;
    private double? _takenAt;
    private double? _heldSince;
    private double? _statedInterval;
    private double? _withdrawnInterval;
    private double _nextSummary = double.NegativeInfinity;

    public SampleWriter(DeviceLabels device, StandClock clock, ILogger log, IDeviceObserver observer)
    {
        _device = device;
        _clock = clock;
        _log = log;
        _observer = observer;
        _emitter = new SlotEmitter(clock, IntervalMeter, observer);
        _pending = _emitter.Pending;
    }

    public IntervalMeter IntervalMeter { get; } = new();

    /// <summary>Readings of each channel so far, overloads included.</summary>
    public long Received { get; private set; }

    /// <summary>Null until the first description, then fixed.</summary>
    public IReadOnlyList<DeviceChannel>? Channels => _info?.Channels;

    public double? NominalInterval => _info?.Interval;

    /// <summary>The nominal interval, or else the measured one.</summary>
    public double? Interval => NominalInterval ?? IntervalMeter.Interval;

    /// <summary>The nominal interval comes from a setting that the device may not keep, and is withdrawn if it clearly does not.</summary>
    public bool VerifiesNominalInterval { get; set; }

    /// <summary>A generous bound on the slots that can have passed since the last block; a counter that claims more is damaged.</summary>
    public double MaxSlotsPassed => 1000 + ((10 + (2 * (_clock.Now - _emitter.LastArrival))) / SteadyInterval ?? 1e12);

    public DeviceState? State => _state?.State;

    public bool IsInterrupted => _outage is not null;

    public GapCause LastLoss { get; private set; }

    private double? SteadyInterval => NominalInterval ?? IntervalMeter.SteadyInterval;

    public void Describe(string? identity, IReadOnlyList<DeviceChannel> channels, double? interval) =>
        Describe(identity, channels, interval, layout: 0);

    /// <summary>The layout stands for whatever else must be the same on every connection, such as the labels of fields.</summary>
    public void Describe(string? identity, IReadOnlyList<DeviceChannel> found, double? interval, int layout)
    {
        if (interval is { } seconds && !(seconds > 0 && double.IsFinite(seconds)))
        {
            throw new ArgumentOutOfRangeException(nameof(interval), interval, "The interval must be above zero.");
        }

        DeviceChannel[] channels = _device.Channels.Complete(found);
        if (_info is not { } old)
        {
            _channelCount = channels.Length;
            _layout = layout;
            _units = [.. channels.Select(channel => channel.Unit)];
            Publish(new DeviceInfo(identity, channels, interval, _device.Accuracy));
            return;
        }

        RequireSame(channels, layout);
        DeviceInfo info = old with { Identity = identity ?? old.Identity, Interval = interval == _withdrawnInterval ? null : interval };
        if (info == old)
        {
            return;
        }

        Flush(mayHold: false);
        if (old.Identity is not null && info.Identity != old.Identity)
        {
            _withdrawnInterval = null;
            BeginEpoch(info with { Interval = interval }, EpochCause.Identity);
        }
        else if (info.Interval / old.Interval is < 0.999 or > 1.001)
        {
            BeginEpoch(info, EpochCause.Rate);
        }
        else
        {
            Publish(info with { Epoch = _info.Epoch, EpochCause = _info.EpochCause });
        }
    }

    public void Add(ReadOnlySpan<double> scan, double? takenAt = null)
    {
        if (scan.Length != _channelCount || scan.IsEmpty)
        {
            throw new ArgumentException("A scan must have one value for each channel that was described.", nameof(scan));
        }

        if (_outage is { } cause)
        {
            _pending.Add(new Stretch(StretchKind.Estimated, 1, cause));
            _outage = null;
        }

        _pending.Add(scan);
        _takenAt = takenAt;
        _hasArrived = true;
        Received++;
        if (_pending.IsFull)
        {
            Flush(mayHold: false);
        }
    }

    public void Lose(long slots, GapCause cause) => Lose(new Stretch(StretchKind.Counted, slots, cause));

    /// <summary>Counts lines or frames that cannot be read. If the time that passes says otherwise, the clock decides.</summary>
    public void Reject(long count) => Lose(new Stretch(StretchKind.Rubbish, count, GapCause.Garbled));

    public void Interrupt(GapCause cause)
    {
        Flush(mayHold: false);
        _outage ??= Received > 0 ? cause : null;
    }

    public void Report(StateChange state)
    {
        Flush(mayHold: false);
        ChangeState(state);
    }

    /// <summary>Hands on what has been added. The last reading is taken to have arrived just now, unless it has a time.</summary>
    public void Flush() => Flush(mayHold: true);

    public void Finish()
    {
        Flush(mayHold: false);
        if (_info is not null)
        {
            _emitter.EmitLosses(SteadyInterval, isFinal: true);
        }

        Summarise();
    }

    private void Lose(Stretch lost)
    {
        if (lost.Slots <= 0)
        {
            return;
        }

        // Noise before the first description belongs to no channel yet, and must not pile up meanwhile.
        _pending.Add(_info is null && _pending.IsFull ? _pending.Stretches[^1] with { Slots = lost.Slots } : lost);
        LastLoss = lost.Cause;
        if (_pending.IsFull)
        {
            Flush(mayHold: false);
        }
    }

    // A unit that was blank at first, as during an overload, is fixed by the first that is seen.
    private void RequireSame(DeviceChannel[] channels, int layout)
    {
        if (layout == _layout && _units.Length == channels.Length
            && channels.Zip(_units).All(pair => pair.First.Unit.Length == 0 || pair.Second.Length == 0 || pair.First.Unit == pair.Second))
        {
            _units = [.. channels.Zip(_units, (channel, known) => known.Length > 0 ? known : channel.Unit)];
            return;
        }

        string message = $"{_device.Port} came back with other channels or units. Set it back, or start again.";
        throw new DeviceException(DeviceState.Faulty, message, needsUser: true) { Cause = GapCause.OtherUnit };
    }

    private void Flush(bool mayHold)
    {
        if (_info is null)
        {
            return;
        }

        if (_hasArrived)
        {
            _hasArrived = false;
            _emitter.Arrive(_takenAt ?? _clock.Now, SteadyInterval ?? IntervalMeter.RoughInterval);
        }

        if (_pending.Readings > 0)
        {
            if (mayHold && AwaitsInterval())
            {
                return;
            }

            EmitReadings();
        }

        _emitter.EmitLosses(SteadyInterval, isFinal: false);
    }

    // What waited before the port was opened has no time of its own, so it is placed by the first readings that come after it.
    private bool AwaitsInterval()
    {
        if (_emitter.AwaitsInterval)
        {
            return _clock.Now - (_heldSince ??= _clock.Now) < MaxHold;
        }

        if (_emitter.HasEmitted || _pending.Readings < MinBurst || (_takenAt is not null && NominalInterval is not null))
        {
            return false;
        }

        _heldSince ??= _clock.Now;
        bool isPlaced = SteadyInterval is not null && _emitter.LastArrival - _heldSince >= IntervalMeter.BacklogSeconds;
        return !isPlaced && _clock.Now - _heldSince < MaxHold;
    }

    private void EmitReadings()
    {
        _heldSince = null;
        if (IntervalMeter.TakeRateChange())
        {
            _withdrawnInterval = NominalInterval ?? _withdrawnInterval;
            Publish(_info! with { Interval = null, Epoch = _info.Epoch + 1, EpochCause = EpochCause.Rate });
            _nextSummary = double.NegativeInfinity;
        }

        if (_state?.State != DeviceState.Running)
        {
            ChangeState(new StateChange(DeviceState.Running, $"Reading from {_device.Port}."));
        }

        if (_emitter.LastArrival >= _nextSummary && Summarise())
        {
            _nextSummary = _emitter.LastArrival + (IntervalMeter.SteadyInterval is null ? 0.1 : 1);
        }

        _emitter.EmitReadings(_channelCount, Interval, NominalInterval ?? _statedInterval);
    }

    private void BeginEpoch(DeviceInfo info, EpochCause cause)
    {
        IntervalMeter.Reset();
        _statedInterval = null;
        _nextSummary = double.NegativeInfinity;
        Publish(info with { Epoch = _info!.Epoch + 1, EpochCause = cause });
    }

    private void Publish(DeviceInfo info)
    {
        IntervalMeter.WatchesRate = info.Interval is null || VerifiesNominalInterval;
        _observer.OnInfo(_info = info);
    }

    private void ChangeState(StateChange state)
    {
        if (state == _state)
        {
            return;
        }

        LogEventLevel level = (state.State, _state?.State) switch
        {
            (not (DeviceState.Connecting or DeviceState.Running), _) => LogEventLevel.Warning,
            (_, null or DeviceState.Connecting) => LogEventLevel.Debug,
            _ => LogEventLevel.Information,
        };
        _log.Write(level, "{Device:l}: {Message:l}", _device.Name, state.Message);
        _observer.OnState(_state = state);
    }

    private bool Summarise()
    {
        if (IntervalMeter.Summary() is not { } sampling)
        {
            return false;
        }

        _statedInterval = sampling.Interval;
        _observer.OnSampling(sampling);
        if (VerifiesNominalInterval && NominalInterval is { } nominal && IntervalMeter.Seconds > 5 + (20 * nominal)
            && Math.Abs((sampling.Interval / nominal) - 1) > 0.1)
        {
            _log.Warning("{Device:l}: readings come every {Measured:G3} s, not every {Nominal:G3} s as set", _device.Name,
                sampling.Interval, nominal);
            _withdrawnInterval = nominal;
            Publish(_info! with { Interval = null });
        }

        return true;
    }
}
