using System.Text;
using Instrument.Core.Units;

namespace Instrument.Files.Cells;

/// <summary>Values as people and spreadsheets write them: markers, units, grouped thousands, typographic signs.</summary>
internal static class WrittenValue
{
    private static readonly HashSet<string> MissingMarkers = new(
        ("NaN -NaN +NaN NA N/A n.a. null none nil missing invalid ? - -- --- ---- 1.#QNAN -1.#IND 1.#IND "
        + "#N/A #NV #N/D #N/B #NA #DIV/0! #VALUE! #WERT! #NUM! #ZAHL! #REF! #NAME? #NULL! #SPILL! #CALC! #BEZUG!").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> OverloadMarkers = new(
        "OL O.L O.L. .OL OL. 0L 0.L .0L 0L. OVLD OVL OVF OVER OVERLOAD OVERFLOW OVRFLW OVERRANGE UNDER UNDERRANGE OPEN INF INFINITY ∞ 1.#INF".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a status cell says that the reading beside it is an overload.</summary>
    public static bool SaysOverload(ReadOnlySpan<byte> text) =>
        Ascii.EqualsIgnoreCase(text, "overload"u8) || Ascii.EqualsIgnoreCase(text, "ovld"u8) || Ascii.EqualsIgnoreCase(text, "ol"u8)
        || Ascii.EqualsIgnoreCase(text, "overflow"u8) || Ascii.EqualsIgnoreCase(text, "overrange"u8);

    public static Cell Parse(string written)
    {
        string text = Normalise(written);
        if (text.Length == 0)
        {
            return default;
        }

        if (MissingMarkers.Contains(text))
        {
            return new Cell(CellKind.Missing);
        }

        string[] words = text.TrimStart('+', '-').Split(' ', 2);
        if (OverloadMarkers.Contains(words[0]) && (words.Length == 1 || WrittenUnit.Known(words[1]) is not null))
        {
            return new Cell(CellKind.Overload);
        }

        int mantissaEnd = EndOfMantissa(text);
        int end = EndOfExponent(text, mantissaEnd);
        string? unit = text[end..].Trim() is [_, ..] after ? WrittenUnit.Known(after) : "";
        string exponent = end > mantissaEnd ? "e" + text[(mantissaEnd + 1)..end] : "";
        return mantissaEnd > 0 && unit is not null && TryNumber(text[..mantissaEnd], exponent, out Cell cell)
            ? cell with { Unit = unit.Length == 0 ? null : unit }
            : new Cell(CellKind.Text);
    }

    private static string Normalise(string text)
    {
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = letters[i] switch
            {
                '\u2212' or '\u2013' or '\u2014' or '\u2011' => '-',
                '\u00A0' or '\u202F' or '\u2009' or '\u200B' or '\uFEFF' => ' ',
                '\u2019' => '\'',
                >= '\uFF01' and <= '\uFF5E' => (char)(letters[i] - 0xFEE0),
                _ => letters[i],
            };
        }

        // '1.5 and ="1.5" are how spreadsheets keep a number as text.
        text = new string(letters).Trim().TrimStart('=').Trim('\'', '"');

        // A balance sets its sign apart from its digits.
        text = text is ['+' or '-', ' ', ..] ? text[0] + text[1..].TrimStart() : text;

        // Accounting formats write -1.5 as (1.5) or 1.5-.
        return text is ['(', >= '0' and <= '9', .., ')'] ? "-"
            + text[1..^1] : text is [>= '0' and <= '9', .., '-'] ? "-"
            + text[..^1] : text;
    }

    private static int EndOfMantissa(string text)
    {
        int end = 0;
        for (int at = text[0] is '+' or '-' ? 1 : 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                end = at + 1;
            }
            else if (text[at] is not ('.' or ',' or ' ' or '\'') || at + 1 == text.Length || !char.IsAsciiDigit(text[at + 1]))
            {
                break;
            }
        }

        return end;
    }

    // Fortran writes its exponent with a D.
    private static int EndOfExponent(string text, int start)
    {
        if (start + 1 >= text.Length || text[start] is not ('e' or 'E' or 'd' or 'D'))
        {
            return start;
        }

        int digits = start + (text[start + 1] is '+' or '-' ? 2 : 1);
        int end = digits;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        return end > digits ? end : start;
    }

    private static bool TryNumber(string mantissa, string exponent, out Cell cell)
    {
        string sign = mantissa[0] is '-' or '+' ? mantissa[..1] : "";
        string digits = mantissa[sign.Length..].TrimStart();
        int last = digits.AsSpan().LastIndexOfAny('.', ',');
        bool hasFraction = last >= 0 && !digits.AsSpan(0, last).Contains(digits[last]);
        string whole = hasFraction ? digits[..last] : digits;
        string[] groups = whole.Split(whole.FirstOrDefault(letter => !char.IsAsciiDigit(letter)));
        bool grouped = groups.Length > 1;
        if (grouped
            && (groups[0].Length is < 1 or > 3 || groups[0][0] == '0' || groups.Skip(1).Any(group => group.Length != 3 || !group.All(char.IsAsciiDigit))))
        {
            cell = default;
            return false;
        }

        if (!Cell.TryPlain(Encoding.ASCII.GetBytes(sign + string.Concat(groups) + (hasFraction ? digits[last..] : "") + exponent), out cell))
        {
            return false;
        }

        if (grouped)
        {
            char mark = hasFraction || last < 0 ? cell.Mark : digits[last] == '.' ? ',' : '.';
            cell = cell with { Mark = mark, Doubtful = false, Grouped = true };
        }

        return true;
    }
}
