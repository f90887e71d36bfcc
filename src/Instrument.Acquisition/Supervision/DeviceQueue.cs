using System.Buffers;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Supervision;

/// <summary>Lies between a device's thread and its reader, so that the device never waits. What does not fit becomes a gap.</summary>
internal sealed class DeviceQueue(long maxBytes = 32 << 20) : IDeviceObserver
{
    private const int BytesPerEvent = 128;

    private readonly Lock _lock = new();
    private readonly Queue<(object Event, double[] Rented)> _waiting = new();
    private long _bytes;
    private Gap? _dropped;

    public void Add(ReadingBlock block)
    {
        lock (_lock)
        {
            if (_bytes >= maxBytes)
            {
                Drop(new Gap(block.Start.Slot, block.Count, IsEstimate: false, GapCause.QueueFull, block.Start.Time));
                return;
            }

            double[] copy = ArrayPool<double>.Shared.Rent(block.Values.Length);
            block.Values.CopyTo(copy);
            Enqueue(block with { Values = copy.AsMemory(0, block.Values.Length) }, copy);
        }
    }

    public void Add(Gap gap)
    {
        lock (_lock)
        {
            if (_bytes >= maxBytes)
            {
                Drop(gap with { Cause = GapCause.QueueFull });
                return;
            }

            Enqueue(gap, []);
        }
    }

    public void OnInfo(DeviceInfo info) => Keep(info);

    public void OnState(StateChange change) => Keep(change);

    // The next one says the same and more, so a full queue can do without it.
    public void OnSampling(SamplingStatistics sampling)
    {
        lock (_lock)
        {
            if (_bytes < maxBytes)
            {
                Enqueue(sampling, []);
            }
        }
    }

    /// <summary>Hands over what is waiting now, without holding up the device meanwhile.</summary>
    public void Drain(IDeviceObserver observer)
    {
        for (int left = CountWaiting(); left > 0 && TryDequeue(out (object Event, double[] Rented) next); left--)
        {
            Deliver(next.Event, observer);
            ArrayPool<double>.Shared.Return(next.Rented);
        }
    }

    private static long SizeOf(double[] rented) => BytesPerEvent + (sizeof(double) * rented.LongLength);

    private static void Deliver(object next, IDeviceObserver observer)
    {
        switch (next)
        {
            case ReadingBlock block:
                observer.Add(block);
                break;
            case Gap gap:
                observer.Add(gap);
                break;
            case DeviceInfo info:
                observer.OnInfo(info);
                break;
            case StateChange change:
                observer.OnState(change);
                break;
            case SamplingStatistics sampling:
                observer.OnSampling(sampling);
                break;
        }
    }

    private int CountWaiting()
    {
        lock (_lock)
        {
            EnqueueDropped();
            return _waiting.Count;
        }
    }

    private bool TryDequeue(out (object Event, double[] Rented) next)
    {
        lock (_lock)
        {
            if (!_waiting.TryDequeue(out next))
            {
                return false;
            }

            _bytes -= SizeOf(next.Rented);
            return true;
        }
    }

    private void Keep(object next)
    {
        lock (_lock)
        {
            Enqueue(next, []);
        }
    }

    private void Drop(Gap gap) => _dropped = _dropped is null
        ? gap
        : _dropped with { Slots = _dropped.Slots + gap.Slots, IsEstimate = _dropped.IsEstimate || gap.IsEstimate };

    private void Enqueue(object next, double[] rented)
    {
        EnqueueDropped();
        _waiting.Enqueue((next, rented));
        _bytes += SizeOf(rented);
    }

    private void EnqueueDropped()
    {
        if (_dropped is { } gap)
        {
            _dropped = null;
            Enqueue(gap, []);
        }
    }
}
