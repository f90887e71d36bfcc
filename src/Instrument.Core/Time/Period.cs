using System.Globalization;

namespace Instrument.Core.Time;

/// <summary>A stretch of time that includes its start and not its end. An end that is null is open.</summary>
public readonly record struct Period(DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    // No day-first or month-first form: 01/02/2026 would be a guess.
    private static readonly string[] Formats =
        ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public long Start => From is { } from ? UnixTime.Microseconds(from) : long.MinValue / 4;

    public long End => To is { } to ? UnixTime.Microseconds(to) : long.MaxValue / 4;

    /// <summary>Each end is an ISO 8601 time (UTC unless it has an offset) or a length of time before now, such as 2h.</summary>
    public static Period Parse(string? from, string? to, DateTimeOffset now)
    {
        Period period = new(ParseTime(from, "from", now), ParseTime(to, "to", now));
        return period.From >= period.To ? throw new InputException($"'from' ({from}) must be earlier than 'to' ({to}).") : period;
    }

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    private static DateTimeOffset? ParseTime(string? text, string place, DateTimeOffset now) =>
        text is null ? null
        : DateTimeOffset.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time
        : text is [.., >= 'a' and <= 'z'] && Duration.TryParseSeconds(text.TrimStart('-'), out double seconds) ? now.AddSeconds(-seconds)
        : throw new InputException($"{place}: '{text}' is not a time. Write it as 2026-03-14T09:30:00Z, or as 2h for two hours ago.");
}
