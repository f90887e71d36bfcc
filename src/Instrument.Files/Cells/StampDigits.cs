namespace Instrument.Files.Cells;

/// <summary>The numbers within a date or a time. Each method moves <c>at</c> past what it reads.</summary>
internal static class StampDigits
{
    public static char Peek(ReadOnlySpan<byte> text, int at) => at < text.Length ? (char)text[at] : '\0';

    public static int ReadInteger(ReadOnlySpan<byte> text, ref int at, out int digits)
    {
        int value = 0;
        for (digits = 0; digits < 9 && char.IsAsciiDigit(Peek(text, at)); digits++)
        {
            value = (10 * value) + (text[at++] - '0');
        }

        return value;
    }

    /// <summary>A separator, and minutes or seconds after it.</summary>
    public static bool TryField(ReadOnlySpan<byte> text, ref int at, char separator, out int value)
    {
        int end = at + 1;
        value = ReadInteger(text, ref end, out int digits);
        bool found = Peek(text, at) == separator && digits is 1 or 2 && value <= 60;
        at = found ? end : at;
        return found;
    }

    /// <summary>Data loggers also put a colon before the milliseconds.</summary>
    public static double ReadFraction(ReadOnlySpan<byte> text, ref int at)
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
}
