using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>
/// The time by which ages are judged. It never runs ahead of the system clock, and follows a leap of it only at twice the speed of
/// time: a machine that starts in the year 2036 must not find everything old.
/// </summary>
internal sealed class RetentionClock(TimeProvider time)
{
    private static readonly TimeSpan LeapPerStart = TimeSpan.FromHours(1);
    private static readonly TimeSpan SaveInterval = TimeSpan.FromMinutes(10);

    private (DateTimeOffset Time, long Timestamp) _last = (time.GetUtcNow(), time.GetTimestamp());
    private DateTimeOffset? _saved;

    /// <summary>Within a transaction, since it may note the time in the file.</summary>
    public DateTimeOffset Read(Database database)
    {
        if (_saved is null)
        {
            long known = database.Integer("SELECT coalesce((SELECT time FROM clock), (SELECT time FROM events ORDER BY id DESC LIMIT 1))");
            _last.Time = known > Pruning.EarliestTime && known < UnixTime.Microseconds(_last.Time)
                ? UnixTime.ToTime(known) + LeapPerStart
                : _last.Time;
            _saved = DateTimeOffset.UnixEpoch;
        }

        (DateTimeOffset system, long timestamp) = (time.GetUtcNow(), time.GetTimestamp());

        // A clock that has not been set yet says nothing, and neither does the time that it leaves behind.
        DateTimeOffset reach =
            UnixTime.Microseconds(_last.Time) < Pruning.EarliestTime ? system : _last.Time + (2 * time.GetElapsedTime(_last.Timestamp));
        _last = (system < reach ? system : reach, timestamp);
        if ((_last.Time - _saved.Value).Duration() >= SaveInterval && UnixTime.Microseconds(_last.Time) > Pruning.EarliestTime)
        {
            database.Execute("INSERT OR REPLACE INTO clock VALUES (1, ?1)", _saved = _last.Time);
        }

        return _last.Time;
    }
}
