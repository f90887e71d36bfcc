using System.Buffers;
using System.Runtime.InteropServices;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>Readings of one series in consecutive slots, evenly spaced from the first time to the last. Its memory is pooled.</summary>
public sealed class Block(Series series, long sequenceId, long slot, long firstTime) : IDisposable
{
    public const int MaxReadings = 8192;

    private byte[] _bytes = [];

    public Series Series => series;

    public long SequenceId => sequenceId;

    public long Slot => slot;

    public long FirstTime => firstTime;

    public long LastTime { get; private set; } = long.MinValue;

    public double? Interval { get; private set; }

    public int Count { get; private set; }

    public ArraySegment<byte> Bytes => new(_bytes, 0, Count * sizeof(double));

    public ReadOnlySpan<double> Readings => MemoryMarshal.Cast<byte, double>(Bytes.AsSpan());

    public SlotPosition PositionOf(int index) => new(sequenceId, slot + index, UnixTime.ToTime(TimeOf(index)), Interval);

    public long TimeOf(int index) => index == 0 ? firstTime : firstTime + ((LastTime - firstTime) * index / (Count - 1));

    /// <summary>The index of the first reading at or after a time; the count if there is none.</summary>
    public int IndexAt(long time) =>
        time <= firstTime ? 0
        : time > LastTime ? Count
        : (int)((((time - firstTime) * (Count - 1)) + (LastTime - firstTime - 1)) / (LastTime - firstTime));

    /// <summary>Whether these readings can join the block without their times being misstated.</summary>
    public bool IsContinuedBy(long nextSequenceId, long nextSlot, long time, int count)
    {
        double spacing = Count > 1 ? (double)(LastTime - firstTime) / (Count - 1) : (Interval * UnixTime.Second) ?? (time - LastTime);
        return nextSequenceId == sequenceId && nextSlot == slot + Count && Count + count <= MaxReadings
            && time >= firstTime && time - firstTime <= UnixTime.Minute
            && Math.Abs(time - LastTime - spacing) <= 20_000;
    }

    public void Append(ReadOnlySpan<double> readings, long lastTime, double? interval)
    {
        int used = Count * sizeof(double);
        ReadOnlySpan<byte> added = MemoryMarshal.AsBytes(readings);
        if (used + added.Length > _bytes.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(used + added.Length);
            Bytes.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_bytes);
            _bytes = larger;
        }

        added.CopyTo(_bytes.AsSpan(used));
        (Count, LastTime, Interval) = (Count + readings.Length, Math.Max(Math.Max(lastTime, firstTime), LastTime), interval ?? Interval);
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_bytes);
        (_bytes, Count) = ([], 0);
    }
}
