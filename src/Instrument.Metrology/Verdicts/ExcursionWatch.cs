using Instrument.Core.Readings;

namespace Instrument.Metrology.Verdicts;

/// <summary>Whether the readings behind a result kept their <see cref="ReadingLimits"/>.</summary>
public enum ReadingCheck
{
    /// <summary>Not all of them were watched.</summary>
    Unknown,
    Kept,

    /// <summary>The latest are outside, but not yet for long enough.</summary>
    Outside,
    Broken,
}

/// <summary>Follows readings one by one, and notes when they have stayed outside their limits for too long.</summary>
public sealed class ExcursionWatch(ReadingLimits limits)
{
    private DateTimeOffset? _outsideSince;

    public ReadingLimits Limits => limits;

    /// <summary>The time of the first reading that was watched.</summary>
    public DateTimeOffset? Since { get; private set; }

    /// <summary>The last reading that broke the limits.</summary>
    public (DateTimeOffset Time, double Reading)? LastBreach { get; private set; }

    /// <summary>The time of the last valid reading or overload.</summary>
    public DateTimeOffset? Newest { get; private set; }

    /// <summary>Checks a whole record. Without its interval, only a limit on single readings can be checked.</summary>
    public static ReadingCheck Check(ReadingLimits? limits, ReadOnlySpan<double> slots, double? interval)
    {
        if (limits is null || slots.IsEmpty || (interval is null && limits.For > 0))
        {
            return ReadingCheck.Unknown;
        }

        ExcursionWatch watch = new(limits);
        watch.Add(new SlotPosition(0, 0, DateTimeOffset.UnixEpoch, interval), slots);
        return watch.Check(watch.Since);
    }

    /// <summary>A missing reading neither begins an excursion nor ends one.</summary>
    public void Add(SlotPosition start, ReadOnlySpan<double> readings)
    {
        Since ??= start.Time;
        for (int i = 0; i < readings.Length; i++)
        {
            if (limits.IsOutside(readings[i]))
            {
                DateTimeOffset time = start.After(i).Time;
                _outsideSince ??= time;
                LastBreach = (time - _outsideSince.Value).TotalSeconds >= limits.For - 1e-6 ? (time, readings[i]) : LastBreach;
            }
            else if (!double.IsNaN(readings[i]))
            {
                _outsideSince = null;
            }
        }

        int last = readings.LastIndexOfAnyExcept(double.NaN);
        Newest = last < 0 ? Newest : start.After(last).Time;
    }

    /// <summary>For the readings from a time on.</summary>
    public ReadingCheck Check(DateTimeOffset? from)
    {
        if (LastBreach?.Time >= from)
        {
            return ReadingCheck.Broken;
        }

        if (_outsideSince is not null)
        {
            return ReadingCheck.Outside;
        }

        return Since <= from ? ReadingCheck.Kept : ReadingCheck.Unknown;
    }
}
