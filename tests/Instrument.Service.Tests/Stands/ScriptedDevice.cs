using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Service.Tests.Stands;

/// <summary>A device that says what the test tells it to.</summary>
internal sealed class ScriptedDevice(TimeProvider clock, double interval = 0.1) : IRunningDevice
{
    private readonly DateTimeOffset _start = clock.GetUtcNow();
    private readonly long _sequenceId = Random.Shared.NextInt64(1L << 53);
    private readonly ConcurrentQueue<Action<IDeviceObserver>> _waiting = new();
    private int? _channels;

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
        if (_channels is null)
        {
            _channels = channels.Length;
            Say(new DeviceInfo("Scripted", [.. channels.Select((_, index) => new DeviceChannel($"ch{index + 1}", "V"))], interval, Accuracy));
            Say(new StateChange(DeviceState.Running, "Reading."));
        }

        double[] values = [.. channels.SelectMany(channel => channel).Select(value => double.IsInfinity(value) ? double.PositiveInfinity : value)];
        SlotPosition start = new(_sequenceId, Slot, _start.AddSeconds((Slot + 1) * interval), interval) { Spacing = interval };
        ReadingBlock block = new(start, values, channels.Length);
        Slot += block.Count;
        _waiting.Enqueue(observer => observer.Add(block));
    }

    public void Lose(long slots, GapCause cause = GapCause.Disconnected)
    {
        Gap gap = new(Slot, slots, false, cause, _start.AddSeconds(Slot * interval));
        _waiting.Enqueue(observer => observer.Add(gap));
        Slot += slots;
    }
}
