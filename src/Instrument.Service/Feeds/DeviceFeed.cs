using System.Buffers;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Scales;
using Instrument.Core.Readings;

namespace Instrument.Service.Feeds;

/// <summary>One of a device's channels, on its way to a sink.</summary>
/// <param name="Field">Its place in the device's readings, from 0.</param>
/// <param name="Scale">What turns a reading into the measured quantity.</param>
/// <param name="Sink">Where it goes.</param>
internal sealed record Route(int Field, Scaling? Scale, IChannelSink Sink);

/// <summary>Runs a device, and whenever <see cref="Pump"/> is called passes its readings on, scaled and stamped.</summary>
internal sealed class DeviceFeed(IRunningDevice device) : IDeviceObserver, IDisposable
{
    private TimeSpan _clockCorrection;

    /// <summary>The device has said what it is; a handler should set <see cref="Routes"/>.</summary>
    public event Action<DeviceInfo>? Described;

    /// <summary>So many readings of every channel are missing, for this reason.</summary>
    public event Action<long, string>? Lost;

    public event Action<SourceStatus>? StateChanged;

    public IReadOnlyList<Route> Routes { get; set; } = [];

    public DeviceInfo? Description { get; private set; }

    public SourceStatus Status { get; private set; } = new(DeviceState.Connecting, "Connecting.");

    /// <summary>The nominal seconds a slot, or else the measured ones.</summary>
    public double? Interval => Description?.Interval ?? Status.Timing?.Interval;

    /// <summary>Lines or frames that could not be read.</summary>
    public long Garbled { get; private set; }

    /// <param name="clockCorrection">How far the system clock has been stepped since the device's clock was set by it.</param>
    public void Pump(TimeSpan clockCorrection = default)
    {
        _clockCorrection = clockCorrection;
        device.Drain(this);
    }

    /// <summary>Stops the device. One more <see cref="Pump"/> passes on its last readings.</summary>
    public void Dispose() => device.StopAsync().Wait();

    public void OnInfo(DeviceInfo info)
    {
        Description = info;
        Described?.Invoke(info);
    }

    public void OnState(StateChange change)
    {
        Status = Status with { State = change.State, Message = change.Message, NeedsUser = change.NeedsUser };
        StateChanged?.Invoke(Status);
    }

    public void OnSampling(SamplingStatistics sampling) => Status = Status with { Timing = sampling };

    public void Add(Gap gap)
    {
        Garbled += gap.Cause == GapCause.Garbled ? gap.Slots : 0;
        foreach (Route route in Routes)
        {
            route.Sink.Lose(gap.Slots);
        }

        Lost?.Invoke(gap.Slots, gap.IsEstimate ? $"{gap.Reason} (the number is estimated from the clock)" : gap.Reason);
    }

    public void Add(ReadingBlock block)
    {
        SlotPosition stamp = block.Start with { Time = block.Start.Time + _clockCorrection };
        double[] scaled = ArrayPool<double>.Shared.Rent(block.Count);
        foreach ((int field, Scaling? scale, IChannelSink sink) in Routes)
        {
            ReadOnlySpan<double> readings = block.Channel(field).Values.Span;
            sink.Add(stamp, scale is null ? readings : scale.Apply(readings, scaled));
        }

        ArrayPool<double>.Shared.Return(scaled);
    }
}
