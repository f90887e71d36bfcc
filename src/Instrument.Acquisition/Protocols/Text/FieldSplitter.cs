using System.Text;
using System.Text.RegularExpressions;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Where the parts of one field stand in its line. The label and the unit may be empty.</summary>
internal readonly record struct Field(Range Label, Range Number, Range Unit);

/// <summary>Cuts a line into separated fields such as <c>1.5</c>, <c>T: 21.5</c> or <c>x=1.23 V</c>, without allocating.</summary>
internal sealed partial class FieldSplitter
{
    private readonly LineFormat _format;
    private readonly Role[] _roles = new Role[256];
    private readonly UnitRecognizer _units = new();

    public FieldSplitter(LineFormat format)
    {
        _format = format;
        (string Letters, Role Role)[] roles = [(format.DecimalComma ? "0123456789+-.eE," : "0123456789+-.eE", Role.Numeral),
            (":=", Role.LabelEnd), (format.Separators, Role.Separator)];
        foreach ((string letters, Role role) in roles)
        {
            Array.ForEach(letters.ToCharArray(), letter => _roles[letter] = role);
        }
    }

    private enum Role : byte
    {
        Other,
        Numeral,
        LabelEnd,
        Separator,
    }

    /// <summary>Returns the number of fields; 0 if the line has another form, or a comma that may be part of a number.</summary>
    public int Split(ReadOnlySpan<byte> line, Span<Field> fields)
    {
        bool hasLabels = line.ContainsAny((byte)':', (byte)'=');
        int count = 0;
        for (int at = 0; at < line.Length; count++)
        {
            Range label = hasLabels ? TakeLabel(line, ref at) : default;
            Field field = new(label, TakeNumber(line, ref at), TakeUnit(line, ref at));
            if (count == fields.Length || !TakeSeparator(line, ref at) || (count > 0 && MayBeOneNumber(line, fields[count - 1], field)))
            {
                return 0;
            }

            fields[count] = field;
        }

        return count > 1 && _format.CommasAreAmbiguous && line.Contains((byte)';') && line.Contains((byte)',') ? 0 : count;
    }

    private static int SkipBlanks(ReadOnlySpan<byte> line, int at)
    {
        while (at < line.Length && line[at] is (byte)' ' or (byte)'\t')
        {
            at++;
        }

        return at;
    }

    // A decimal comma, or groups of thousands in either style. The sign after the comma is there so that it cannot select readings.
    [GeneratedRegex(@"^[-+]?(\d+,-?\d+|\d{1,3},\d{3}\.\d*|\d{1,3}\.\d{3},-?\d+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex NumberWithComma();

    private static bool IsNumberWithComma(ReadOnlySpan<byte> text)
    {
        Span<char> letters = stackalloc char[32];
        return Encoding.Latin1.TryGetChars(text, letters, out int length) && NumberWithComma().IsMatch(letters[..length]);
    }

    // A label may hold spaces, so it reaches to its colon unless another separator or a bare number comes first.
    private Range TakeLabel(ReadOnlySpan<byte> line, ref int at)
    {
        for (int start = at, end = at; end < line.Length && line[end] is >= (byte)' ' and not 0x7F; end++)
        {
            Role role = _roles[line[end]];
            if (role == Role.LabelEnd && end > start)
            {
                at = SkipBlanks(line, end + 1);
                return start..end;
            }

            if (role == Role.LabelEnd || (role == Role.Separator && (line[end] != ' ' || NumberFormat.TryParse(line[start..end], out _))))
            {
                break;
            }
        }

        return default;
    }

    private Range TakeNumber(ReadOnlySpan<byte> line, ref int at)
    {
        int start = at;
        while (at < line.Length && _roles[line[at]] == Role.Numeral)
        {
            at++;
        }

        // The three letters of nan, inf or ovf.
        at = at == start || (at == start + 1 && line[start] is (byte)'-' or (byte)'+') ? Math.Min(at + 3, line.Length) : at;
        return start..at;
    }

    private Range TakeUnit(ReadOnlySpan<byte> line, ref int at)
    {
        int start = SkipBlanks(line, at);
        if (!_format.AllowsUnits || start == line.Length || _roles[line[start]] != Role.Other)
        {
            return default;
        }

        int end = start;
        while (end < line.Length && line[end] != ' ' && _roles[line[end]] is Role.Other or Role.Numeral)
        {
            end++;
        }

        int next = SkipBlanks(line, end);
        bool isUnit = (next == line.Length || _roles[line[next]] != Role.LabelEnd) && _units.Contains(line[start..end]);
        at = isUnit ? end : at;
        return isUnit ? start..end : default;
    }

    // Blanks around a separator belong to it.
    private bool TakeSeparator(ReadOnlySpan<byte> line, ref int at)
    {
        bool isSeparated = false;
        for (int end = SkipBlanks(line, at); at < end; at++)
        {
            isSeparated |= _roles[line[at]] == Role.Separator;
        }

        if (at < line.Length && _roles[line[at]] == Role.Separator)
        {
            (at, isSeparated) = (SkipBlanks(line, at + 1), true);
        }

        return isSeparated || at == line.Length;
    }

    // As in "T: 21,5" or "1,5 V". Bare numbers around a comma are always two fields.
    private bool MayBeOneNumber(ReadOnlySpan<byte> line, Field one, Field next) =>
        (one.Label.End.Value > 0 || next.Unit.End.Value > 0) && _format.CommasAreAmbiguous && next.Label.End.Value == 0
        && IsNumberWithComma(line[one.Number.Start..next.Number.End]);
}
