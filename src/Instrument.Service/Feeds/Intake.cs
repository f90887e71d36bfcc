using System.Buffers;
using System.Collections.Concurrent;
using Instrument.Acquisition;
using Instrument.Acquisition.Events;

namespace Instrument.Service.Feeds;

/// <summary>A copy of a device's block, one channel after another, in pooled memory.</summary>
internal sealed record Scans(double[] Values, int Count, long FirstSlot, DateTimeOffset Time, double Spacing) : DeviceEvent
{
    public Span<double> Channel(int channel) => Values.AsSpan(channel * Count, Count);
}

/// <summary>
/// The queue between a device's thread and the rest, so that the device never waits. When it is full, readings are dropped;
/// the slot numbers then show how many.
/// </summary>
internal sealed class Intake(long mostBytes = 32 << 20) : IObserver<DeviceEvent>
{
    private const int BytesAnEvent = 128;

    private readonly ConcurrentQueue<DeviceEvent> _waiting = new();
    private long _bytes;
    private long _endSlot;

    public void OnNext(DeviceEvent value)
    {
        if (value is Description or StateChange || Volatile.Read(ref _bytes) < mostBytes)
        {
            DeviceEvent kept = value is SampleBlock block ? Copy(block) : value;
            Interlocked.Add(ref _bytes, SizeOf(kept));
            _waiting.Enqueue(kept);
        }

        _endSlot = value switch { SampleBlock block => block.FirstSlot + block.Count, Gap gap => gap.FirstSlot + gap.Slots, _ => _endSlot };
    }

    public void OnError(Exception error) => OnNext(new StateChange(DeviceState.Faulty, $"Its driver has stopped: {error.Message}", NeedsUser: true));

    // An empty block, so that readings dropped at the very end are counted too.
    public void OnCompleted() => _waiting.Enqueue(new Scans([], 0, _endSlot, default, 0));

    /// <summary>Hands over what is waiting now. A <see cref="Scans"/> is valid during the call only.</summary>
    public void Drain(Action<DeviceEvent> take)
    {
        for (int left = _waiting.Count; left > 0 && _waiting.TryDequeue(out DeviceEvent? next); left--)
        {
            Interlocked.Add(ref _bytes, -SizeOf(next));
            take(next);
            ArrayPool<double>.Shared.Return((next as Scans)?.Values ?? []);
        }
    }

    private static long SizeOf(DeviceEvent value) => BytesAnEvent + (sizeof(double) * ((value as Scans)?.Values.LongLength ?? 0));

    private static Scans Copy(SampleBlock block)
    {
        Scans scans = new(ArrayPool<double>.Shared.Rent(block.ChannelCount * block.Count), block.Count, block.FirstSlot, block.Time, block.Spacing);
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            block.Channel(channel).CopyTo(scans.Channel(channel));
        }

        return scans;
    }
}
