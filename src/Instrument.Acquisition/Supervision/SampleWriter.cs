using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Serilog;
using Serilog.Events;

namespace Instrument.Acquisition.Supervision;

/// <summary>Gathers a protocol's readings into blocks, numbers the slots, and turns losses into gaps. It outlives connections.</summary>
internal sealed class SampleWriter(DeviceDefinition device, StandClock clock, ILogger log, IObserver<object> observer)
{
    private const int BlockCapacity = 1024;

    private SampleBlock _block = new(0, 0);
    private DeviceInfo? _description;
    private StateChange? _state;
    private GapCause? _outage;
    private (long Slots, GapCause Cause) _lost;
    private int _layout;
    private long _slot;
    private long _slotAfterBlock;
    private double _lastTime = double.NegativeInfinity;
    private double _nextTiming;

    public IntervalMeter IntervalMeter { get; } = new();

    /// <summary>Readings of each channel so far, overloads included.</summary>
    public long Received { get; private set; }

    /// <summary>Null until the first description, then fixed.</summary>
    public IReadOnlyList<DeviceChannel>? Channels => _description?.Channels;

    public double? NominalInterval => _description?.Interval;

    /// <summary>The nominal interval, or else the measured one.</summary>
    public double? Interval => NominalInterval ?? IntervalMeter.Interval;

    /// <summary>The nominal interval comes from a setting that the device may not keep, and is withdrawn if it clearly does not.</summary>
    public bool DoubtsNominalInterval { get; set; }

    /// <summary>A generous bound on the slots that can have passed since the last block; a counter that claims more is damaged.</summary>
    public double MostSlotsPassed => 1000 + ((10 + (2 * (clock.Now - _lastTime))) / (NominalInterval ?? IntervalMeter.SteadyInterval) ?? 1e12);

    public DeviceState? State => _state?.State;

    public bool IsInterrupted => _outage is not null;

    public GapCause LastLoss => _lost.Cause;

    /// <summary>When the readings being added were taken, for a protocol that knows better than "now".</summary>
    public double? TakenAt { get; set; }

    /// <summary>Announces the channels that the device has; the profile's names and units come first.</summary>
    /// <remarks>The layout stands for whatever else must be the same on every connection, such as the labels of fields.</remarks>
    public void Describe(string? identity, IReadOnlyList<DeviceChannel> found, double? interval, int layout = 0)
    {
        DeviceChannel[] channels = ChannelNames.Complete(device, found);
        if (Channels is null)
        {
            _block = new SampleBlock(channels.Length, BlockCapacity);
            _layout = layout;
        }
        else if (layout != _layout || Channels.Count != channels.Length
            || channels.Where((channel, index) => channel.Unit.Length > 0 && channel.Unit != Channels[index].Unit).Any())
        {
            throw new DeviceException(DeviceState.Faulty, $"{device.Port} came back with other channels or units. Set it back, or start again.", needsUser: true)
            {
                Cause = GapCause.OtherUnit,
            };
        }

        DeviceInfo description = new(identity ?? _description?.Identity, Channels ?? channels, interval, device.Profile.Accuracy);
        if (description != _description)
        {
            Flush();
            observer.OnNext(_description = description);
        }
    }

    /// <summary>Adds one reading of each channel: NaN if invalid, an infinity if overloaded.</summary>
    public void Add(ReadOnlySpan<double> scan)
    {
        if (_block.Count == 0)
        {
            EmitLost();
        }

        _block.Add(scan);
        Received++;
        if (_block.Count == BlockCapacity)
        {
            Flush();
        }
    }

    /// <summary>Counts slots that are known to be lost. A run of them with one cause becomes one gap.</summary>
    public void Lose(long slots, GapCause cause)
    {
        if (_block.Count > 0 || cause != _lost.Cause)
        {
            Flush();
        }

        _lost = (_lost.Slots + slots, cause);
    }

    /// <summary>Begins a loss of unknown length, which the clock measures when readings come again.</summary>
    public void Interrupt(GapCause cause)
    {
        Flush();
        _outage ??= Received > 0 ? cause : null;
    }

    public void Report(StateChange state)
    {
        if (state != _state)
        {
            bool isWell = state.State is DeviceState.Connecting or DeviceState.Running;
            LogEventLevel level = !isWell ? LogEventLevel.Warning : _state?.State is null or DeviceState.Connecting ? LogEventLevel.Debug : LogEventLevel.Information;
            log.Write(level, "{Device:l}: {Message:l}", device.Name, state.Message);
            observer.OnNext(_state = state);
        }
    }

    public void Flush()
    {
        EmitLost();
        if (_block.Count > 0)
        {
            EmitBlock(Math.Max(TakenAt ?? clock.Now, _lastTime));
        }
    }

    public void Finish()
    {
        Flush();
        EmitTiming();
    }

    private void EmitBlock(double now)
    {
        int count = _block.Count;
        if (_outage is { } cause)
        {
            double slots = (NominalInterval ?? IntervalMeter.SteadyInterval) is { } interval ? Math.Round((now - _lastTime) / interval) - count - (_slot - _slotAfterBlock) : 1;
            EmitGap((long)Math.Clamp(slots, 1, 1e12), isEstimate: true, cause);
            IntervalMeter.Break();
            _outage = null;
        }

        if (_state?.State != DeviceState.Running)
        {
            Report(new StateChange(DeviceState.Running, $"Reading from {device.Port}."));
        }

        _block.FirstSlot = _slot;
        _block.Spacing = Math.Min(Interval ?? 0, (now - _lastTime) / count);
        _block.Time = clock.ToUtc(now - ((count - 1) * _block.Spacing));
        _slotAfterBlock = _slot += count;
        _lastTime = now;
        IntervalMeter.Arrive(_slot, now);
        observer.OnNext(_block);
        _block.Clear();
        if (now >= _nextTiming && EmitTiming())
        {
            _nextTiming = now + 1;
        }
    }

    private void EmitLost()
    {
        // Noise before the first description belongs to no channel yet; it is reported once there are channels.
        if (_lost.Slots > 0 && _description is not null)
        {
            EmitGap(_lost.Slots, isEstimate: false, _lost.Cause);
            _lost.Slots = 0;
        }
    }

    private void EmitGap(long slots, bool isEstimate, GapCause cause)
    {
        observer.OnNext(new Gap(_slot, slots, isEstimate, cause, clock.ToUtc(double.IsFinite(_lastTime) ? _lastTime : clock.Now)));
        _slot += slots;
    }

    private bool EmitTiming()
    {
        if (IntervalMeter.Summary() is not { } timing)
        {
            return false;
        }

        observer.OnNext(timing);
        if (DoubtsNominalInterval && NominalInterval is { } nominal && IntervalMeter.Seconds > 5 + (20 * nominal) && Math.Abs((timing.Interval / nominal) - 1) > 0.2)
        {
            log.Warning("{Device:l}: readings come every {Measured:G3} s, not every {Nominal:G3} s as set", device.Name, timing.Interval, nominal);
            observer.OnNext(_description = _description! with { Interval = null });
        }

        return true;
    }
}
