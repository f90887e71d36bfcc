namespace Instrument.Statistics;

/// <summary>
/// The streaming autocorrelation: exact for lags up to 63, then from means of 2, 4, 8 and more readings.
/// Each rung does half the work of the one below, so the whole ladder costs twice its first rung.
/// </summary>
internal sealed class Ladder
{
    // Even, so that a flush never splits a pair; small enough for the first-level cache.
    private const int Capacity = 1024;
    private const int MaxRungs = 62;

    private readonly List<Rung> _rungs = [new(Capacity)];

    public IReadOnlyList<Rung> Rungs => _rungs;

    public void Add(ReadOnlySpan<double> readings)
    {
        while (!readings.IsEmpty)
        {
            Span<double> room = _rungs[0].Room;
            int count = Math.Min(room.Length, readings.Length);
            readings[..count].CopyTo(room);
            Advance(0, count);
            readings = readings[count..];
        }
    }

    /// <summary>Adds holes, in a time that grows only with the logarithm of their number.</summary>
    public void Skip(long slots) => Skip(0, slots);

    /// <summary>Sums every waiting value. The ladder takes no more readings after this.</summary>
    public Ladder Finish()
    {
        for (int level = 0; level < _rungs.Count; level++)
        {
            if (!_rungs[level].Waiting.IsEmpty)
            {
                Flush(level);
            }
        }

        return this;
    }

    public Ladder Clone()
    {
        Ladder copy = new();
        for (int level = 0; level < _rungs.Count; level++)
        {
            _rungs[level].CopyTo(copy.At(level));
        }

        return copy;
    }

    public void Transfer(Checkpoint state)
    {
        int count = _rungs.Count;
        state.Count(ref count, MaxRungs);
        for (int level = 0; level < count; level++)
        {
            At(level).Transfer(state);
        }
    }

    private Rung At(int level)
    {
        if (level == _rungs.Count)
        {
            _rungs.Add(new Rung(Capacity));
        }

        return _rungs[level];
    }

    private void Advance(int level, int count)
    {
        _rungs[level].Advance(count);
        if (_rungs[level].Room.IsEmpty)
        {
            Flush(level);
        }
    }

    private void Flush(int level)
    {
        ReadOnlySpan<double> values = _rungs[level].Waiting;
        if (values.Length >= 2)
        {
            PairMeans.Of(values, At(level + 1).Room[..(values.Length / 2)]);
            Advance(level + 1, values.Length / 2);
        }

        _rungs[level].Flush();
    }

    private void Skip(int level, long slots)
    {
        // Once a whole buffer of holes has passed, further ones change nothing on this rung.
        for (int flushes = 0; slots > 0; flushes++)
        {
            if (flushes == 2 && slots >= Capacity)
            {
                Skip(level + 1, slots / Capacity * (Capacity / 2));
                slots %= Capacity;
            }

            Span<double> room = At(level).Room;
            int count = (int)Math.Min(room.Length, slots);
            room[..count].Fill(double.NaN);
            Advance(level, count);
            slots -= count;
        }
    }
}
