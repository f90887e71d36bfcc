using System.Reactive.Disposables;
using Instrument.Acquisition;
using Instrument.Acquisition.Events;
using Instrument.Acquisition.Profiles;

namespace Instrument.Service.Tests.Stands;

/// <summary>A device that says what the test tells it to, at once and on the test's thread.</summary>
internal sealed class ScriptedDevice(TimeProvider clock, double interval = 0.1) : IObservable<DeviceEvent>
{
    private readonly DateTimeOffset _start = clock.GetUtcNow();
    private IObserver<DeviceEvent>? _observer;
    private int? _channels;

    public long Slot { get; private set; }

    /// <summary>To be set before the first readings.</summary>
    public Accuracy? Accuracy { get; set; }

    public bool IsStopped { get; private set; }

    public IDisposable Subscribe(IObserver<DeviceEvent> observer)
    {
        _observer = observer;
        return Disposable.Create(() =>
        {
            IsStopped = true;
            observer.OnCompleted();
        });
    }

    public void Say(DeviceEvent what) => _observer!.OnNext(what);

    /// <summary>Sends the same number of readings on each channel. An infinity is an overload.</summary>
    public void Send(params double[][] channels)
    {
        if (_channels is null)
        {
            _channels = channels.Length;
            Say(new Description("Scripted", [.. channels.Select((_, index) => new DeviceChannel($"ch{index + 1}", "V"))], interval, Accuracy));
            Say(new StateChange(DeviceState.Running, "Reading."));
        }

        SampleBlock block = new(channels.Length, channels[0].Length) { FirstSlot = Slot, Time = _start.AddSeconds((Slot + 1) * interval), Spacing = interval };
        for (int i = 0; i < channels[0].Length; i++)
        {
            block.Add([.. channels.Select(channel => channel[i])]);
        }

        Slot += block.Count;
        Say(block);
    }

    public void Lose(long slots, GapCause cause = GapCause.Disconnected)
    {
        Say(new Gap(Slot, slots, false, cause, _start.AddSeconds(Slot * interval)));
        Slot += slots;
    }
}
