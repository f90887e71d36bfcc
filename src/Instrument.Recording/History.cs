using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>The lowest and highest of the valid readings in one step of time, so that no spike vanishes from a plot.</summary>
/// <param name="Time">The time of the first of them; the start of its minute where raw readings were not consulted.</param>
/// <param name="Min">The lowest.</param>
/// <param name="Max">The highest.</param>
/// <param name="Count">How many there are. With 1, the point is a single reading.</param>
internal sealed record HistoryPoint(DateTimeOffset Time, double Min, double Max, long Count);

/// <summary>A channel's readings over any period in a bounded number of points, from the coarsest table that can give them.</summary>
internal sealed class History
{
    private readonly SortedDictionary<long, HistoryPoint> _points = [];
    private readonly long _start;

    private History(Period period, int mostPoints) =>
        (Period, _start, Step) = (period, period.Start, Math.Max(1, (period.End - period.Start + mostPoints - 1) / mostPoints));

    /// <summary>The period with its open ends closed.</summary>
    public Period Period { get; }

    /// <summary>The microseconds that one point covers.</summary>
    public long Step { get; }

    /// <summary>In order of time. A step without a valid reading has no point.</summary>
    public IEnumerable<HistoryPoint> Points => _points.Values;

    public static History Read(RecordingReader recording, string channel, Period period, int mostPoints, DateTimeOffset now)
    {
        Period? raw = recording.Extent([channel], default);
        long? firstMinute = recording.Query($"SELECT min(time) FROM minutes WHERE {RecordingReader.OfChannel}", row => row[0] as long?, channel)[0];
        bool hasExpired = firstMinute + UnixTime.Minute <= (raw?.Start ?? long.MaxValue);
        DateTimeOffset from = period.From ?? (hasExpired ? UnixTime.ToTime(firstMinute!.Value) : raw?.From ?? now);
        History history = new(new Period(from, period.To ?? new[] { now, raw?.To ?? now }.Max()), mostPoints);

        // Minutes stand in where steps are long, and before the oldest raw reading that retention has left.
        long rawFrom = history.Step >= UnixTime.Minute || raw is null ? history.Period.End
            : hasExpired ? Math.Max(history._start, ((raw.Value.Start / UnixTime.Minute) + 1) * UnixTime.Minute)
            : history._start;
        history.AddMinutes(recording, channel, Math.Min(rawFrom, history.Period.End));
        history.AddBlocks(recording, channel, rawFrom, history.Period.End);
        return history;
    }

    private void AddMinutes(RecordingReader recording, string channel, long end)
    {
        if (end > _start)
        {
            recording.Query(
                $"SELECT max(min(time), ?2), min(min), max(max), sum(valid) FROM minutes WHERE {RecordingReader.OfChannel} AND time > ?2 - {UnixTime.Minute} AND time < ?3 GROUP BY max(time - ?2, 0) / ?4",
                row => (Time: row.GetInt64(0), Extremes: (row.GetDouble(1), row.GetDouble(2), row.GetInt64(3))),
                channel, _start, end, Step).ForEach(step => Add(step.Time, step.Extremes));
        }
    }

    private void AddBlocks(RecordingReader recording, string channel, long start, long end)
    {
        var blocks = start >= end ? [] : recording.Query(
            $"SELECT id, time, last_time, min, max, valid FROM blocks WHERE {RecordingReader.OfChannel} AND last_time >= ?2 AND time < ?3 AND valid > 0",
            row => (Id: row.GetInt64(0), From: row.GetInt64(1), To: row.GetInt64(2), Extremes: (row.GetDouble(3), row.GetDouble(4), row.GetInt64(5))),
            channel, start, end);
        foreach ((long id, long from, long to, (double, double, long) extremes) in blocks)
        {
            if (from >= start && to < end && to - from <= Step / 2)
            {
                Add(from, extremes);
                continue;
            }

            using Block? block = recording.ReadBlock(id);
            for (int first = block?.IndexAt(start) ?? 0, next; first < block?.IndexAt(end); first = next)
            {
                long time = block.TimeOf(first);
                next = Math.Max(first + 1, block.IndexAt(Math.Min(end, time + Step - ((time - _start) % Step))));
                Add(time, Block.Extremes(block.Readings[first..next]));
            }
        }
    }

    private void Add(long time, (double Min, double Max, long Count) part)
    {
        long key = (time - _start) / Step;
        if (part.Count > 0)
        {
            _points[key] = _points.TryGetValue(key, out HistoryPoint? point)
                ? new(point.Time, Math.Min(point.Min, part.Min), Math.Max(point.Max, part.Max), point.Count + part.Count)
                : new(UnixTime.ToTime(time), part.Min, part.Max, part.Count);
        }
    }
}
