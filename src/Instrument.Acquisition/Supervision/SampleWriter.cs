using Serilog;
using Serilog.Events;

namespace Instrument.Acquisition.Supervision;

/// <summary>Gathers a protocol's readings into blocks, numbers the slots, and turns losses into gaps. It outlives connections.</summary>
internal sealed class SampleWriter(DeviceDefinition device, Clock clock, ILogger log, IObserver<DeviceEvent> observer)
{
    private const int BlockCapacity = 1024;

    private SampleBlock _block = new(0, 0);
    private Description? _description;
    private StateChange? _state;
    private GapCause? _outage;
    private (long Slots, GapCause Cause) _lost;
    private long _slot;
    private double _lastTime = double.NegativeInfinity;
    private double _nextTiming;

    public Cadence Cadence { get; } = new();

    /// <summary>Readings of each channel so far, overloads included.</summary>
    public long Received { get; private set; }

    /// <summary>Null until the first description, then fixed.</summary>
    public IReadOnlyList<DeviceChannel>? Channels => _description?.Channels;

    /// <summary>The nominal interval, or else the measured one.</summary>
    public double? Interval => _description?.Interval ?? Cadence.Interval;

    /// <summary>When the readings being added were taken, for a protocol that knows better than "now".</summary>
    public double? TakenAt { get; set; }

    /// <summary>Announces the channels that the device has; the profile's names and units come first.</summary>
    public void Describe(string? identity, IReadOnlyList<DeviceChannel> found, double? interval)
    {
        DeviceChannel[] channels = ChannelNames.Complete(device, found);
        if (Channels is null)
        {
            _block = new SampleBlock(channels.Length, BlockCapacity);
        }
        else if (!Channels.Select(channel => channel.Unit).SequenceEqual(channels.Select(channel => channel.Unit)))
        {
            throw new DeviceException(DeviceState.Faulty, $"{device.Port} came back with other channels or units. Set it back, or start again.", needsUser: true)
            {
                Cause = GapCause.OtherUnit,
            };
        }

        Description description = new(identity ?? _description?.Identity, Channels ?? channels, interval, device.Profile.Accuracy);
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

    /// <summary>Takes back an interruption, when the device's own counter tells what was lost.</summary>
    public void Resume() => _outage = null;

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
            double slots = Interval is > 0 and var interval ? Math.Round((now - _lastTime) / interval) - count : 1;
            EmitGap((long)Math.Clamp(slots, 1, 1e12), isEstimate: true, cause);
            Cadence.Break();
            _outage = null;
        }

        if (_state?.State != DeviceState.Running)
        {
            Report(new StateChange(DeviceState.Running, $"Reading from {device.Port}."));
        }

        _block.FirstSlot = _slot;
        _block.Spacing = Math.Min(Interval ?? 0, (now - _lastTime) / count);
        _block.Time = clock.ToUtc(now - ((count - 1) * _block.Spacing));
        _slot += count;
        _lastTime = now;
        Cadence.Arrive(_slot, now);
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
            _lastTime = _outage is null ? _lastTime : Math.Min(_lastTime + (_lost.Slots * (Interval ?? 0)), clock.Now);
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
        if (Cadence.Summary() is not { } timing)
        {
            return false;
        }

        observer.OnNext(timing);
        return true;
    }
}
