using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace Instrument.Files.Cells;

/// <summary>Reads a number of sign, digits, decimal mark and exponent from bytes, correctly rounded.</summary>
internal static class PlainNumber
{
    private static ReadOnlySpan<double> ExactPowers =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Returns how many bytes at the start of the text are a finite number: 0 if none are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        value = 0;
        if (text.IsEmpty)
        {
            return 0;
        }

        // Signs are random in noise, so they are handled without a branch.
        int negative = text[0] == '-' ? 1 : 0;
        int first = negative | (text[0] == '+' ? 1 : 0);
        ulong mantissa = 0;
        int at = ReadDigits(text, first, ref mantissa);
        int digits = at - first;
        int exponent = 0;
        if (at < text.Length && text[at] == mark)
        {
            int fraction = at + 1;
            at = ReadDigits(text, fraction, ref mantissa);
            exponent = fraction - at;
            digits -= exponent;
        }

        if (digits == 0)
        {
            return 0;
        }

        if (at + 1 < text.Length && (text[at] | 0x20) == 'e')
        {
            int from = at + (text[at + 1] is (byte)'-' or (byte)'+' ? 2 : 1);
            ulong written = 0;
            int end = ReadDigits(text, from, ref written);
            if (end > from && end - from <= 4)
            {
                exponent += text[at + 1] == '-' ? -(int)written : (int)written;
                at = end;
            }
        }

        // Clinger (1990): where both operands are exact, one multiplication or division rounds correctly.
        double size = digits > 19 || mantissa > (1UL << 53) || exponent is < -22 or > 22 ? ReadLong(text[first..at], mark, digits)
            : exponent < 0 ? (long)mantissa / ExactPowers[-exponent]
            : (long)mantissa * ExactPowers[exponent];
        value = size * (1 - (2 * negative));
        return double.IsFinite(size) ? at : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref ulong number)
    {
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
        {
            number = (10 * number) + (uint)(text[at] - '0');
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ReadLong(ReadOnlySpan<byte> text, byte mark, int digits)
    {
        if (digits <= 19 && mark == '.' && FastDoubleParser.TryParseDouble(text, out int used, out double quick) && used == text.Length)
        {
            return quick;
        }

        Span<byte> copy = text.Length <= 128 ? stackalloc byte[128] : new byte[text.Length];
        copy = copy[..text.Length];
        text.CopyTo(copy);
        copy.Replace(mark, (byte)'.');
        return double.TryParse(copy, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }
}
