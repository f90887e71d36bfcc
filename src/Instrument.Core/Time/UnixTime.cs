namespace Instrument.Core.Time;

/// <summary>The recording's times: whole microseconds since 1970-01-01 UTC.</summary>
public static class UnixTime
{
    public const long Second = 1_000_000;
    public const long Minute = 60 * Second;

    public static long Microseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    public static DateTimeOffset ToTime(long microseconds) =>
        DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
}
