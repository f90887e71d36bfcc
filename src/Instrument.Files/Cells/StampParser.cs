using System.Globalization;
using System.Text;
using static Instrument.Files.Cells.StampDigits;

namespace Instrument.Files.Cells;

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

        // A time of day in brackets after its date.
        if (text is [.., (byte)')' or (byte)']'] && text.Length <= 64 && text.IndexOfAny((byte)'(', (byte)'[') is >= 6 and var open
            && text[open..].Contains((byte)':'))
        {
            return TryParse([.. text[..open].TrimEnd((byte)' '), (byte)' ', .. text[(open + 1)..^1]], out stamp);
        }

        return text.Length is >= 4 and <= 64 && text.ContainsAnyInRange((byte)'0', (byte)'9')
            && (TryNumeric(text, out stamp) || TryPacked(text, out stamp) || TryWorded(text, out stamp));
    }

    private static bool TryNumeric(ReadOnlySpan<byte> text, out WrittenTime stamp)
    {
        int at = 0;
        WrittenDate date = WrittenDate.Read(text, ref at);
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

        stamp = WrittenTime.Read(text, at, date);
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
        return at == text.Length
            && date.First is >= 1970 and < 2100
            && date.DayNumber(DateOrder.YearFirst) >= 0
            && hour < 24
            && minute < 60
            && second < 61;
    }

    private static int Whole(ReadOnlySpan<byte> digits)
    {
        int at = 0;
        return ReadInteger(digits, ref at, out _);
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
        stamp = new WrittenTime(
            date, time.TimeOfDay.TotalSeconds, bytes.Contains((byte)':') ? WrittenTime.Day : 0, time.Kind == DateTimeKind.Utc);
        return true;
    }
}
