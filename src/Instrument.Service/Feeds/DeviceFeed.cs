using System.Buffers;
using Instrument.Acquisition;
using Instrument.Acquisition.Events;
using Instrument.Acquisition.Scales;
using Instrument.Storage.Recording;

namespace Instrument.Service.Feeds;

/// <summary>One of a device's channels, on its way to a sink.</summary>
/// <param name="Field">Its place in the device's readings, from 0.</param>
/// <param name="Scale">What turns a reading into the measured quantity.</param>
/// <param name="Sink">Where it goes.</param>
internal sealed record Route(int Field, Scaling? Scale, IReadingSink Sink);

/// <summary>Runs a device, and whenever <see cref="Pump"/> is called passes its readings on, scaled and stamped.</summary>
internal sealed class DeviceFeed : IDisposable
{
    private readonly long _grid = Random.Shared.NextInt64(1L << 53);
    private readonly Intake _intake;
    private readonly IDisposable _subscription;
    private TimeSpan _clockCorrection;
    private long _nextSlot;

    public DeviceFeed(IObservable<DeviceEvent> device, Intake? intake = null) => _subscription = device.Subscribe(_intake = intake ?? new Intake());

    /// <summary>The device has said what it is; a handler should set <see cref="Routes"/>.</summary>
    public event Action<Description>? Described;

    /// <summary>So many readings of every channel are missing, for this reason.</summary>
    public event Action<long, string>? Lost;

    public event Action<SourceStatus>? StateChanged;

    public IReadOnlyList<Route> Routes { get; set; } = [];

    public Description? Description { get; private set; }

    public SourceStatus Status { get; private set; } = new(DeviceState.Connecting, "Connecting.");

    /// <summary>The nominal seconds a slot, or else the measured ones.</summary>
    public double? Interval => Description?.Interval ?? Status.Timing?.Interval;

    /// <summary>Lines or frames that could not be read.</summary>
    public long Garbled { get; private set; }

    /// <param name="clockCorrection">How far the system clock has been stepped since the device's clock was set by it.</param>
    public void Pump(TimeSpan clockCorrection = default)
    {
        _clockCorrection = clockCorrection;
        _intake.Drain(Take);
    }

    /// <summary>Stops the device. One more <see cref="Pump"/> passes on its last readings.</summary>
    public void Dispose() => _subscription.Dispose();

    private void Take(DeviceEvent next)
    {
        switch (next)
        {
            case Scans scans:
                Advance(scans.FirstSlot, scans.Count);
                Deliver(scans);
                break;
            case Gap gap:
                Advance(gap.FirstSlot, gap.Slots);
                Garbled += gap.Cause == GapCause.Garbled ? gap.Slots : 0;
                Lose(gap.Slots, gap.IsEstimate ? $"{gap.Reason} (the number is estimated from the clock)" : gap.Reason);
                break;
            case Timing timing:
                Status = Status with { Timing = timing };
                break;
            case StateChange change:
                Status = Status with { State = change.State, Message = change.Message, NeedsUser = change.NeedsUser };
                StateChanged?.Invoke(Status);
                break;
            case Description description:
                Description = description;
                Described?.Invoke(description);
                break;
        }
    }

    private void Advance(long firstSlot, long slots)
    {
        if (firstSlot > _nextSlot)
        {
            Lose(firstSlot - _nextSlot, "this program could not keep up");
        }

        _nextSlot = firstSlot + slots;
    }

    private void Lose(long slots, string reason)
    {
        foreach (Route route in Routes)
        {
            route.Sink.Lose(slots);
        }

        Lost?.Invoke(slots, reason);
    }

    private void Deliver(Scans scans)
    {
        if (scans.Count == 0)
        {
            return;
        }

        Stamp stamp = new(_grid, scans.FirstSlot, scans.Time + _clockCorrection, Interval) { Spacing = scans.Spacing };
        double[] scaled = ArrayPool<double>.Shared.Rent(scans.Count);
        foreach ((int field, Scaling? scale, IReadingSink sink) in Routes)
        {
            sink.Add(stamp, scale is null ? scans.Channel(field) : scale.Apply(scans.Channel(field), scaled));
        }

        ArrayPool<double>.Shared.Return(scaled);
    }
}
