using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>The lowest and highest of the valid readings in one step of time, so that no spike vanishes from a plot.</summary>
/// <param name="Time">The time of the first of them; the start of its minute where raw readings were not consulted.</param>
/// <param name="Min">The lowest.</param>
/// <param name="Max">The highest.</param>
/// <param name="Count">How many there are. With 1, the point is a single reading.</param>
/// <param name="Unit">The unit that they were taken in.</param>
public sealed record HistoryPoint(DateTimeOffset Time, double Min, double Max, long Count, string? Unit);

/// <summary>A channel's readings over any period in a bounded number of points, from the coarsest table that can give them.</summary>
public sealed class History
{
    private readonly Dictionary<(long Step, string? Unit), HistoryPoint> _points = [];
    private readonly RecordingReader _recording;
    private readonly string _channel;

    private History(RecordingReader recording, string channel, Period period, int maxPoints)
    {
        _recording = recording;
        _channel = channel;
        Period = period;
        Step = Math.Max(1, (period.End - period.Start + maxPoints - 1) / maxPoints);
    }

    /// <summary>The period with its open ends closed.</summary>
    public Period Period { get; }

    /// <summary>The microseconds that one point covers.</summary>
    public long Step { get; }

    /// <summary>In order of time. A step without a valid reading has no point, and one in which the unit changed has two.</summary>
    public IEnumerable<HistoryPoint> Points => _points.Values.OrderBy(point => point.Time);

    public static History Read(RecordingReader recording, string channel, Period period, int maxPoints, DateTimeOffset now)
    {
        Period? raw = recording.Extent([channel], default);
        long? firstMinute = recording.Query(
            $"SELECT min(time) FROM minutes WHERE {RecordingReader.OfChannel}", row => row[0] as long?, channel)[0];
        bool hasExpired = firstMinute + UnixTime.Minute <= (raw?.Start ?? long.MaxValue);
        DateTimeOffset from = period.From ?? (hasExpired ? UnixTime.ToTime(firstMinute!.Value) : raw?.From ?? now);
        History history = new(recording, channel, new Period(from, period.To ?? new[] { now, raw?.To ?? now }.Max()), maxPoints);

        long rawFrom = history.StartOfRawReadings(raw, hasExpired);
        history.AddMinutes(Math.Min(rawFrom, history.Period.End));
        history.AddBlocks(rawFrom, history.Period.End);
        return history;
    }

    /// <summary>Minutes stand in where steps are long, and before the oldest raw reading that retention has left.</summary>
    private long StartOfRawReadings(Period? raw, bool hasExpired)
    {
        if (Step >= UnixTime.Minute || raw is null)
        {
            return Period.End;
        }

        return hasExpired ? Math.Max(Period.Start, ((raw.Value.Start / UnixTime.Minute) + 1) * UnixTime.Minute) : Period.Start;
    }

    private void AddMinutes(long end)
    {
        if (end <= Period.Start)
        {
            return;
        }

        var steps = _recording.Query(
            $"""
            SELECT max(min(time), ?2), min(min), max(max), sum(valid), series FROM minutes
            WHERE {RecordingReader.OfChannel} AND time > ?2 - {UnixTime.Minute} AND time < ?3 GROUP BY max(time - ?2, 0) / ?4, series
            """,
            row => (row.GetInt64(0), new Extremes(row.GetDouble(1), row.GetDouble(2), row.GetInt64(3)), row.GetInt64(4)),
            _channel, Period.Start, end, Step);
        foreach ((long time, Extremes extremes, long series) in steps)
        {
            Add(time, extremes, series);
        }
    }

    private void AddBlocks(long start, long end)
    {
        var blocks = start >= end ? [] : _recording.Query(
            $"""
            SELECT id, time, last_time, min, max, valid, series FROM blocks
            WHERE {RecordingReader.OfChannel} AND last_time >= ?2 AND time < ?3 AND valid > 0
            """,
            row => (
                row.GetInt64(0),
                row.GetInt64(1),
                row.GetInt64(2),
                new Extremes(row.GetDouble(3), row.GetDouble(4), row.GetInt64(5)),
                row.GetInt64(6)),
            _channel, start, end);
        foreach ((long id, long from, long to, Extremes extremes, long series) in blocks)
        {
            if (from >= start && to < end && to - from <= Step / 2)
            {
                Add(from, extremes, series);
                continue;
            }

            using Block? block = _recording.ReadBlock(id);
            for (int first = block?.IndexAt(start) ?? 0, next; first < block?.IndexAt(end); first = next)
            {
                long time = block.TimeOf(first);
                next = Math.Max(first + 1, block.IndexAt(Math.Min(end, time + Step - ((time - Period.Start) % Step))));
                Add(time, Extremes.Of(block.Readings[first..next]), series);
            }
        }
    }

    private void Add(long time, Extremes part, long series)
    {
        if (part.Count == 0)
        {
            return;
        }

        (long Step, string? Unit) key = ((time - Period.Start) / Step, _recording.SeriesOf(series).Unit);
        _points[key] = _points.TryGetValue(key, out HistoryPoint? point)
            ? point with { Min = Math.Min(point.Min, part.Min), Max = Math.Max(point.Max, part.Max), Count = point.Count + part.Count }
            : new(UnixTime.ToTime(time), part.Min, part.Max, part.Count, key.Unit);
    }
}
