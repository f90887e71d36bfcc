using System.Runtime.CompilerServices;

namespace Instrument.Files.Time;

/// <summary>Slots without a row, before the row with this number.</summary>
internal sealed record RowGap(long Row, long Slots);

/// <summary>Finds interval, gaps and order from the rows' times. It keeps only a window of them, however long the file is.</summary>
internal sealed class Timeline
{
    private const int Window = 1 << 16;
    private const int LookAhead = 1 << 12;

    private double[] _times = new double[64];
    private int _count;
    private int _judged;
    private long _dropped;
    private Cadence _cadence;
    private bool _reversed;
    private bool _sorted;
    private long _gaps;
    private long _gapSlots;
    private long _repeats;
    private long _backward;
    private long _odd;
    private double _squares;

    // Steps outside gaps: all of them, and those up to the first and the last tick of the clock.
    private (long Count, double Sum) _steps;
    private (long Count, double Sum) _firstTick;
    private (long Count, double Sum) _lastTick;

    /// <summary>Gaps found and not yet used, in the file's order.</summary>
    public Queue<RowGap> Gaps { get; } = new();

    /// <summary>The rows for which it is known whether a gap stands before them.</summary>
    public long JudgedRows => _dropped + _judged;

    public double Earliest { get; private set; } = double.PositiveInfinity;

    /// <summary>A coarse clock is read from tick to tick, which leaves out the part ticks at both ends.</summary>
    public double? Interval => _steps.Sum <= 0 ? null
        : _cadence.IsCoarse && _lastTick.Count > _firstTick.Count ? (_lastTick.Sum - _firstTick.Sum) / (_lastTick.Count - _firstTick.Count)
        : _steps.Sum / _steps.Count;

    public FileTiming Timing => new()
    {
        Gaps = _gaps,
        GapSlots = _gapSlots,
        RepeatedStamps = IsCoarse ? 0 : _repeats,
        CoarseClock = IsCoarse,
        BackwardSteps = _backward,
        Reversed = _reversed,
        Sorted = _sorted,
        Uneven = !IsCoarse && 10 * _odd > _steps.Count,
        Jitter = IsCoarse || Interval is not { } interval ? 0 : Math.Round(Math.Sqrt(Spread(interval)) / interval, 6),
    };

    private bool IsCoarse => _cadence.IsCoarse || (_repeats >= 3 && 20 * _repeats > _steps.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time)
    {
        if (_count == _times.Length)
        {
            MakeRoom();
        }

        _times[_count++] = _reversed ? -time : time;
    }

    /// <summary>Takes back a few rows, which are not judged yet.</summary>
    public void DropLast(int rows) => _count -= rows;

    /// <summary>Judges the rows so far, but for the last few, whose successors may still catch up.</summary>
    public void JudgeEarlyRows() => Judge(_count - Math.Min(LookAhead, _count / 2));

    public void JudgeAllRows() => Judge(_count);

    /// <summary>Returns the rows' numbers in time order if they were in no order and all are still at hand, otherwise null.</summary>
    public int[]? SortIfShuffled()
    {
        int[]? order = null;
        (int rising, int falling) = CountDirections();
        if (JudgedRows == 0 && Math.Min(rising, falling) >= Math.Max(3, _count / 5))
        {
            double[] times = _times;
            order = [.. Enumerable.Range(0, _count).OrderBy(row => times[row])];
            Array.Sort(_times, 0, _count);
            _sorted = true;
        }

        return order;
    }

    private double Spread(double interval) => Math.Max(0, (_squares / _steps.Count) - Math.Pow(interval - _cadence.Interval, 2));

    private void MakeRoom()
    {
        if (_count < Window)
        {
            Array.Resize(ref _times, 2 * _count);
            return;
        }

        JudgeEarlyRows();
        int drop = _judged - GapTest.Neighbours;
        Array.Copy(_times, drop, _times, 0, _count - drop);
        (_count, _judged, _dropped) = (_count - drop, _judged - drop, _dropped + drop);
    }

    private (int Rising, int Falling) CountDirections()
    {
        int rising = 0;
        int falling = 0;
        for (int i = 1; i < _count; i++)
        {
            rising += _times[i] > _times[i - 1] ? 1 : 0;
            falling += _times[i] < _times[i - 1] ? 1 : 0;
        }

        return (rising, falling);
    }

    private void FindCadence()
    {
        (int rising, int falling) = CountDirections();
        if (falling > rising && !_reversed)
        {
            _reversed = true;
            for (int i = 0; i < _count; i++)
            {
                _times[i] = -_times[i];
            }
        }

        _cadence = Cadence.Of(_times.AsSpan(0, _count));
    }

    private void Judge(int end)
    {
        if (_cadence.Tick == 0)
        {
            FindCadence();
        }

        for (; _judged < end; _judged++)
        {
            double time = _reversed ? -_times[_judged] : _times[_judged];
            Earliest = time < Earliest ? time : Earliest;
            if (_judged > 0)
            {
                JudgeStep(_times[_judged] - _times[_judged - 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JudgeStep(double step)
    {
        if (step < 0)
        {
            _backward++;
            return;
        }

        if (step > Cadence.LongStep * _cadence.Tick && TryGap())
        {
            return;
        }

        double deviation = step - _cadence.Interval;
        _steps = (_steps.Count + 1, _steps.Sum + step);
        _squares += deviation * deviation;
        _odd += Math.Abs(deviation) > 0.3 * _cadence.Interval ? 1 : 0;
        _repeats += step == 0 ? 1 : 0;
        if (step > 0.25 * _cadence.Tick)
        {
            _lastTick = _steps;
            _firstTick = _firstTick.Count == 0 ? _steps : _firstTick;
        }
    }

    private bool TryGap()
    {
        long slots = GapTest.MissedBefore(_times.AsSpan(0, _count), _judged, _cadence);
        if (slots > 0)
        {
            Gaps.Enqueue(new RowGap(JudgedRows, slots));
            _gaps++;
            _gapSlots = Math.Min(_gapSlots + slots, long.MaxValue / 2);
        }

        return slots > 0;
    }
}
