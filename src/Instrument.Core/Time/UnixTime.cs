namespace Instrument.Core.Time;

/// <summary>The recording's times: whole microseconds since 1970-01-01 UTC.</summary>
public static class UnixTime
{
    public const long Second = 1_000_000;
    public const long Minute = 60 * Second;

    public static long Microseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>Whether a stored number can be a time at all: from the year 1 to 9999.</summary>
    public static bool IsTime(long microseconds) => microseconds is > -62_135_596_800_000_000 and < 253_402_300_799_000_000;

    public static DateTimeOffset ToTime(long microseconds) =>
        DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
}
