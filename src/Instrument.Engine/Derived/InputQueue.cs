using Instrument.Core.Readings;

namespace Instrument.Engine.Derived;

/// <summary>One reading with its place: its sequence and slot, and its time in ticks.</summary>
internal readonly record struct TimedReading(long SequenceId, long Slot, long Ticks, double Value);

/// <summary>The readings of one input of a derived channel that wait for their partners.</summary>
internal sealed class InputQueue
{
    // Bounds the wait for a device that has fallen silent: 100 s at 10 kHz.
    private const int MaxWaiting = 1 << 20;

    private readonly Queue<TimedReading> _waiting = new();
    private TimedReading? _passed;

    public double? Interval { get; private set; }

    /// <summary>The time of the newest reading, in ticks.</summary>
    public long Newest { get; private set; }

    /// <summary>Gaps, and readings that had no room, since the list was last cleared.</summary>
    public List<Gap> Gaps { get; } = [];

    public void Add(ReadingEvent next)
    {
        if (next is ReadingBlock block)
        {
            Add(block.Start, block.Values.Span);
        }
        else if (next is Gap gap)
        {
            Gaps.Add(gap);
        }
    }

    private void Add(SlotPosition start, ReadOnlySpan<double> readings)
    {
        Interval = start.Interval ?? Interval;
        double spacing = (start.Spacing ?? start.Interval ?? 0) * TimeSpan.TicksPerSecond;
        for (int i = 0; i < readings.Length; i++)
        {
            Newest = start.Time.UtcTicks + (long)Math.Round(i * spacing);
            _waiting.Enqueue(new(start.SequenceId, start.Slot + i, Newest, readings[i]));
        }

        if (_waiting.Count > MaxWaiting && _waiting.Peek() is var oldest)
        {
            Gaps.Add(new(oldest.Slot, _waiting.Count - MaxWaiting, false, GapCause.QueueFull, new(oldest.Ticks, TimeSpan.Zero)));
        }

        while (_waiting.Count > MaxWaiting)
        {
            Pass();
        }
    }

    public bool TryPeek(out TimedReading next) => _waiting.TryPeek(out next);

    public void Pass() => _passed = _waiting.Dequeue();

    /// <summary>
    /// The partner of a reading: on the same clock the one in its slot; on another the nearest in time, within one of this input's
    /// intervals.
    /// NaN if there is none. False while a better one may still come, unless <paramref name="isFinal"/>.
    /// </summary>
    public bool TryPair(TimedReading reading, bool isFinal, out double value)
    {
        while (_waiting.TryPeek(out TimedReading early) && IsBefore(early, reading))
        {
            Pass();
        }

        bool hasLater = _waiting.TryPeek(out TimedReading later);
        bool passedIsNearer = later.SequenceId != reading.SequenceId && reading.Ticks - _passed?.Ticks <= later.Ticks - reading.Ticks;
        TimedReading? nearest = hasLater && !passedIsNearer ? later : _passed;
        value = nearest is { } found && ArePartners(found, reading) ? found.Value : double.NaN;
        return hasLater || isFinal;
    }

    private static bool IsBefore(TimedReading one, TimedReading other) =>
        one.SequenceId == other.SequenceId ? one.Slot < other.Slot : one.Ticks < other.Ticks;

    private bool ArePartners(TimedReading own, TimedReading other) =>
        own.SequenceId == other.SequenceId
            ? own.Slot == other.Slot
            : Math.Abs(own.Ticks - other.Ticks) <= Interval * TimeSpan.TicksPerSecond;
}
