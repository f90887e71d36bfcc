using System.Globalization;
using System.Text;

namespace Instrument.Storage.Files;

/// <summary>Reads ISO and local dates and times from bytes. Only dates that name their month allocate.</summary>
internal static class StampParser
{
    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    public static bool TryParse(string text, out WrittenTime stamp) => TryParse(Encoding.UTF8.GetBytes(text), out stamp);

    public static bool TryParse(ReadOnlySpan<byte> text, out WrittenTime stamp)
    {
        stamp = default;
        if (text is [(byte)'[', .., (byte)']'])
        {
            text = text[1..^1];
        }

        return text.Length is >= 4 and <= 64 && text.ContainsAnyInRange((byte)'0', (byte)'9')
            && (TryNumeric(text, out stamp) || TryPacked(text, out stamp) || TryWorded(text, out stamp));
    }

    private static bool TryNumeric(ReadOnlySpan<byte> text, out WrittenTime stamp)
    {
        int at = 0;
        WrittenDate date = ReadDate(text, ref at);
        stamp = new WrittenTime(date, 0, 0, false);
        if (!date.Exists)
        {
            at = 0;
        }
        else if (at == text.Length)
        {
            return true;
        }

        while (date.Exists && Peek(text, at) is ' ' or 'T' or '_' or ',' or '-')
        {
            at++;
        }

        double seconds = ReadTime(text, ref at, date.Exists, out int period);
        ReadOnlySpan<byte> rest = text[at..].TrimStart((byte)' ');
        if (rest is [(byte)'A' or (byte)'a' or (byte)'P' or (byte)'p', (byte)'M' or (byte)'m', ..])
        {
            seconds = (seconds % (WrittenTime.Day / 2)) + ((rest[0] | 0x20) == 'p' ? WrittenTime.Day / 2 : 0);
            rest = rest[2..].TrimStart((byte)' ');
        }

        double offset = ReadZone(rest, out bool zoned);
        stamp = new WrittenTime(date, seconds - offset, period, zoned);
        return !double.IsNaN(stamp.Seconds);
    }

    // 202404021230, 20240402123000 or 20240402123000125.
    private static bool TryPacked(ReadOnlySpan<byte> text, out WrittenTime stamp)
    {
        stamp = default;
        int at = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        at = at < 0 ? text.Length : at;
        if (at is not (12 or 14 or 17))
        {
            return false;
        }

        WrittenDate date = WrittenDate.Unpack(Whole(text[..8]));
        int hour = Whole(text[8..10]);
        int minute = Whole(text[10..12]);
        double second = Whole(text[12..at]) / (at == 17 ? 1000.0 : 1.0);
        second += ReadFraction(text, ref at);
        stamp = new WrittenTime(date, (hour * 3600) + (minute * 60) + second, WrittenTime.Day, false);
        return at == text.Length && date.First is >= 1970 and < 2100 && date.DayNumber(DateOrder.YearFirst) >= 0 && hour < 24 && minute < 60 && second < 61;
    }

    private static int Whole(ReadOnlySpan<byte> digits)
    {
        int at = 0;
        return ReadInteger(digits, ref at, out _);
    }

    private static WrittenDate ReadDate(ReadOnlySpan<byte> text, ref int at)
    {
        int first = ReadInteger(text, ref at, out int firstDigits);
        char separator = Peek(text, at++);
        if (firstDigits == 8 && separator is 'T' or '_' or ' ' or '-')
        {
            WrittenDate compact = WrittenDate.Unpack(first);
            return at < text.Length && compact.DayNumber(DateOrder.Auto) >= 0 ? compact : default;
        }

        int second = ReadInteger(text, ref at, out int secondDigits);
        if (separator is not ('-' or '/' or '.') || secondDigits is not (1 or 2) || Peek(text, at++) != separator)
        {
            return default;
        }

        int third = ReadInteger(text, ref at, out int thirdDigits);
        if (firstDigits == 4)
        {
            return thirdDigits is 1 or 2 && second <= 12 && third is >= 1 and <= 31 ? new WrittenDate(first, second, third, DateOrder.YearFirst) : default;
        }

        return firstDigits is 1 or 2 && thirdDigits is 2 or 4 && second <= 31
            ? new WrittenDate(first, second, third, separator == '.' && thirdDigits == 4 && second <= 12 ? DateOrder.DayFirst : DateOrder.Auto)
            : default;
    }

    // NaN if there is no time here.
    private static double ReadTime(ReadOnlySpan<byte> text, ref int at, bool dated, out int period)
    {
        period = WrittenTime.Day;
        int first = ReadInteger(text, ref at, out int firstDigits);
        if (dated && firstDigits == 6)
        {
            return (first / 10000 * 3600) + (first / 100 % 100 * 60) + (first % 100) + ReadFraction(text, ref at);
        }

        char separator = Peek(text, at);
        if (firstDigits == 0 || !(separator == ':' || (dated && separator is '.' or '-')) || !TryField(text, ref at, separator, out int second))
        {
            return double.NaN;
        }

        if (!TryField(text, ref at, separator, out int third))
        {
            // Spreadsheets show a time with a fraction as minutes and seconds.
            bool minutes = !dated && Peek(text, at) is '.' or ',';
            period = minutes ? 3600 : WrittenTime.Day;
            return minutes ? (first * 60.0) + second + ReadFraction(text, ref at) : (first * 3600.0) + (second * 60);
        }

        int after = at;
        if (!dated && TryField(text, ref after, ':', out int fourth) && (firstDigits > 2 || Peek(text, after) is '.' or ',' or ':'))
        {
            at = after;
            return ((double)first * WrittenTime.Day) + (second * 3600) + (third * 60) + fourth + ReadFraction(text, ref at);
        }

        return (first * 3600.0) + (second * 60) + third + ReadFraction(text, ref at);
    }

    private static bool TryField(ReadOnlySpan<byte> text, ref int at, char separator, out int value)
    {
        int end = at + 1;
        value = ReadInteger(text, ref end, out int digits);
        bool found = Peek(text, at) == separator && digits is 1 or 2 && value <= 60;
        at = found ? end : at;
        return found;
    }

    // Data loggers also put a colon before the milliseconds.
    private static double ReadFraction(ReadOnlySpan<byte> text, ref int at)
    {
        double digits = 0;
        double scale = 1;
        if (Peek(text, at) is '.' or ',' or ':' && char.IsAsciiDigit(Peek(text, at + 1)))
        {
            for (at++; char.IsAsciiDigit(Peek(text, at)); at++)
            {
                digits = (10 * digits) + (text[at] - '0');
                scale *= 10;
            }
        }

        return digits / scale;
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

    private static bool TryWorded(ReadOnlySpan<byte> bytes, out WrittenTime stamp)
    {
        stamp = default;
        if (bytes.Length < 8 || !bytes.ContainsAnyInRange((byte)'A', (byte)'z'))
        {
            return false;
        }

        const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal;
        string text = Encoding.Latin1.GetString(bytes);
        if (!Array.Exists(Months, month => text.Contains(month, StringComparison.OrdinalIgnoreCase))
            || !(DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out DateTime time)
                || DateTime.TryParseExact(text, "ddd MMM d HH:mm:ss yyyy", CultureInfo.InvariantCulture, Styles, out time)))
        {
            return false;
        }

        WrittenDate date = new(time.Year, time.Month, time.Day, DateOrder.YearFirst);
        stamp = new WrittenTime(date, time.TimeOfDay.TotalSeconds, bytes.Contains((byte)':') ? WrittenTime.Day : 0, time.Kind == DateTimeKind.Utc);
        return true;
    }

    private static int ReadInteger(ReadOnlySpan<byte> text, ref int at, out int digits)
    {
        int value = 0;
        for (digits = 0; digits < 9 && char.IsAsciiDigit(Peek(text, at)); digits++)
        {
            value = (10 * value) + (text[at++] - '0');
        }

        return value;
    }

    private static char Peek(ReadOnlySpan<byte> text, int at) => at < text.Length ? (char)text[at] : '\0';
}
