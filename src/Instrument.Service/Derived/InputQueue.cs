using Instrument.Core.Readings;
using Instrument.Service.Feeds;

namespace Instrument.Service.Derived;

/// <summary>One reading with its place: its grid and slot, and its time in ticks.</summary>
internal readonly record struct Placed(long SequenceId, long Slot, long Ticks, double Value);

/// <summary>The readings of one input of a derived channel that wait for their partners. The stand calls it under one lock.</summary>
internal sealed class InputQueue : IChannelSink
{
    // Bounds the wait for a device that has fallen silent: 100 s at 10 kHz.
    private const int MostWaiting = 1 << 20;

    private readonly Queue<Placed> _waiting = new();
    private Placed? _passed;

    public double? Interval { get; private set; }

    /// <summary>The time of the newest reading, in ticks.</summary>
    public long Newest { get; private set; }

    /// <summary>Readings that never came or had no room, since this was last set to 0.</summary>
    public long Lost { get; set; }

    public void Add(SlotPosition stamp, ReadOnlySpan<double> readings)
    {
        Interval = stamp.Interval ?? Interval;
        double spacing = (stamp.Spacing ?? stamp.Interval ?? 0) * TimeSpan.TicksPerSecond;
        for (int i = 0; i < readings.Length; i++)
        {
            Newest = stamp.Time.UtcTicks + (long)Math.Round(i * spacing);
            _waiting.Enqueue(new(stamp.SequenceId, stamp.Slot + i, Newest, readings[i]));
        }

        for (; _waiting.Count > MostWaiting; Lost++)
        {
            Pass();
        }
    }

    public void Lose(long readings) => Lost += readings;

    public bool TryPeek(out Placed next) => _waiting.TryPeek(out next);

    public void Pass() => _passed = _waiting.Dequeue();

    /// <summary>
    /// The partner of a reading: on the same clock the one in its slot; on another the nearest in time, within one of this input's intervals.
    /// NaN if there is none. False while a better one may still come, unless <paramref name="isFinal"/>.
    /// </summary>
    public bool TryPair(Placed reading, bool isFinal, out double value)
    {
        while (_waiting.TryPeek(out Placed early) && (early.SequenceId == reading.SequenceId ? early.Slot < reading.Slot : early.Ticks < reading.Ticks))
        {
            Pass();
        }

        bool hasLater = _waiting.TryPeek(out Placed later);
        Placed? nearest = hasLater && !(reading.Ticks - _passed?.Ticks <= later.Ticks - reading.Ticks && later.SequenceId != reading.SequenceId) ? later : _passed;
        bool fits = nearest is { } found && (found.SequenceId == reading.SequenceId ? found.Slot == reading.Slot : Math.Abs(found.Ticks - reading.Ticks) <= Interval * TimeSpan.TicksPerSecond);
        value = fits ? nearest!.Value.Value : double.NaN;
        return hasLater || isFinal;
    }
}
