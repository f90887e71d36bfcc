using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Engine.Tests.Stands;

/// <summary>A device that says what the test tells it to.</summary>
internal sealed class ScriptedDevice(TimeProvider clock, double interval = 0.1) : IRunningDevice
{
    private DateTimeOffset _start = clock.GetUtcNow();
    private readonly long _sequenceId = Random.Shared.NextInt64(1L << 53);
    private readonly ConcurrentQueue<Action<IDeviceObserver>> _waiting = new();
    private DeviceInfo? _info;

    public double Interval { get; private set; } = interval;

    public string Identity { get; set; } = "Scripted";

    public long Slot { get; private set; }

    /// <summary>To be set before the first readings.</summary>
    public Accuracy? Accuracy { get; set; }

    public bool IsStopped { get; private set; }

    public void Drain(IDeviceObserver observer)
    {
        while (_waiting.TryDequeue(out Action<IDeviceObserver>? next))
        {
            next(observer);
        }
    }

    public Task StopAsync()
    {
        IsStopped = true;
        return Task.CompletedTask;
    }

    public void Say(DeviceInfo info) => _waiting.Enqueue(observer => observer.OnInfo(info));

    public void Say(StateChange change) => _waiting.Enqueue(observer => observer.OnState(change));

    public void Say(SamplingStatistics sampling) => _waiting.Enqueue(observer => observer.OnSampling(sampling));

    /// <summary>Sends the same number of readings on each channel. An infinity is an overload.</summary>
    public void Send(params double[][] channels)
    {
        if (_info is null)
        {
            Say(
                _info = new DeviceInfo(
                    Identity, [.. channels.Select((_, index) => new DeviceChannel($"ch{index + 1}", "V"))], Interval, Accuracy));
            Say(new StateChange(DeviceState.Running, "Reading."));
        }

        double[] values =
            [.. channels.SelectMany(channel => channel).Select(value => double.IsInfinity(value) ? double.PositiveInfinity : value)];
        SlotPosition start = new(_sequenceId, Slot, _start.AddSeconds((Slot + 1) * Interval), Interval) { Spacing = Interval };
        ReadingBlock block = new(start, values, channels.Length);
        Slot += block.Count;
        _waiting.Enqueue(observer => observer.Add(block));
    }

    /// <summary>Comes back as another instrument, or at another rate.</summary>
    public void Become(string? identity = null, double? interval = null)
    {
        (Identity, Interval) = (identity ?? Identity, interval ?? Interval);
        _start = clock.GetUtcNow().AddSeconds(-Slot * Interval);
        EpochCause cause = identity is null ? EpochCause.Rate : EpochCause.Identity;
        if (_info is not null)
        {
            Say(_info = _info with { Identity = Identity, Interval = Interval, Epoch = _info.Epoch + 1, EpochCause = cause });
        }
    }

    public void Lose(long slots, GapCause cause = GapCause.Disconnected)
    {
        Gap gap = new(Slot, slots, false, cause, _start.AddSeconds(Slot * Interval));
        _waiting.Enqueue(observer => observer.Add(gap));
        Slot += slots;
    }
}
