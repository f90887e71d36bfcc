using static Instrument.Files.Cells.StampDigits;

namespace Instrument.Files.Cells;

/// <summary>A date, a time or both.</summary>
/// <param name="Date">The date, if there is one.</param>
/// <param name="Seconds">Since midnight, in UTC if <paramref name="Zoned"/>.</param>
/// <param name="Period">The seconds after which the time starts again at zero; 0 if there is no time.</param>
/// <param name="Zoned">The text names its offset from UTC.</param>
internal readonly record struct WrittenTime(WrittenDate Date, double Seconds, int Period, bool Zoned)
{
    public const int Day = 86400;

    public bool HasTime => Period > 0;

    /// <summary>Reads the rest of the text as a time of day with any AM or PM and zone. The seconds are NaN if it is none.</summary>
    public static WrittenTime Read(ReadOnlySpan<byte> text, int at, WrittenDate date)
    {
        double seconds = ReadClock(text, ref at, date.Exists, out int period);
        ReadOnlySpan<byte> rest = text[at..].TrimStart((byte)' ');
        if (rest is [(byte)'A' or (byte)'a' or (byte)'P' or (byte)'p', (byte)'M' or (byte)'m', ..])
        {
            seconds = (seconds % (Day / 2)) + ((rest[0] | 0x20) == 'p' ? Day / 2 : 0);
            rest = rest[2..].TrimStart((byte)' ');
        }

        double offset = ReadZone(rest, out bool zoned);
        return new WrittenTime(date, seconds - offset, period, zoned);
    }

    // NaN if there is no time here.
    private static double ReadClock(ReadOnlySpan<byte> text, ref int at, bool dated, out int period)
    {
        period = Day;
        int first = ReadInteger(text, ref at, out int firstDigits);
        if (dated && firstDigits == 6)
        {
            return (first / 10000 * 3600) + (first / 100 % 100 * 60) + (first % 100) + ReadFraction(text, ref at);
        }

        char separator = Peek(text, at);
        if (firstDigits == 0 || !(separator == ':' || (dated && separator is '.' or '-'))
            || !TryField(text, ref at, separator, out int second))
        {
            return double.NaN;
        }

        if (!TryField(text, ref at, separator, out int third))
        {
            // Spreadsheets show a time with a fraction as minutes and seconds.
            bool minutes = !dated && Peek(text, at) is '.' or ',';
            period = minutes ? 3600 : Day;
            return minutes ? (first * 60.0) + second + ReadFraction(text, ref at) : (first * 3600.0) + (second * 60);
        }

        int after = at;
        if (!dated && TryField(text, ref after, ':', out int fourth) && (firstDigits > 2 || Peek(text, after) is '.' or ',' or ':'))
        {
            at = after;
            return ((double)first * Day) + (second * 3600) + (third * 60) + fourth + ReadFraction(text, ref at);
        }

        return (first * 3600.0) + (second * 60) + third + ReadFraction(text, ref at);
    }

    // Seconds ahead of UTC; NaN if the text is no zone. A zone's abbreviation is not unique, and leaves the time as written.
    private static double ReadZone(ReadOnlySpan<byte> text, out bool zoned)
    {
        zoned = text is [(byte)'Z' or (byte)'z'] || text.SequenceEqual("UTC"u8) || text.SequenceEqual("GMT"u8);
        if (zoned || text.IsEmpty || (text.Length is 3 or 4 && text[^1] == 'T' && !text.ContainsAnyExceptInRange((byte)'A', (byte)'Z')))
        {
            return 0;
        }

        int at = 1;
        int hours = ReadInteger(text, ref at, out int digits);
        int minutes = digits == 4 ? hours % 100 : TryField(text, ref at, ':', out int field) ? field : 0;
        zoned = text[0] is (byte)'+' or (byte)'-' && digits is 2 or 4 && at == text.Length;
        return zoned ? (text[0] == '-' ? -60 : 60) * (((digits == 4 ? hours / 100 : hours) * 60) + minutes) : double.NaN;
    }
}
