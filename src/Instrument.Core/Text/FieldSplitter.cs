using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Instrument.Core.Units;

namespace Instrument.Core.Text;

/// <summary>Where the parts of one field stand in its line. The label and the unit may be empty.</summary>
/// <param name="Label">Without its colon or equals sign.</param>
/// <param name="Value">A number, or whatever stands in its place. Nothing that touches a number is left out of it, but a unit.</param>
/// <param name="Unit">One or two words, which <see cref="FieldSplitter.UnitOf"/> knows.</param>
public readonly record struct Field(Range Label, Range Value, Range Unit)
{
    public bool HasLabel => Label.End.Value > 0;

    public bool HasUnit => Unit.End.Value > 0;
}

/// <summary>
/// Cuts a line, live or from a file, into fields such as <c>1.5</c>, <c>T: 21.5</c> or <c>x=1.23 V</c>, without allocating.
/// Every character but the separators is in some field, so the caller sees whatever is not a number.
/// </summary>
public sealed partial class FieldSplitter
{
    private const int LongestUnit = 24;
    private const int MostRemembered = 256;

    private readonly Role[] _roles = new Role[256];

    // Looking a unit up allocates, and lines repeat the same few words.
    private readonly Dictionary<string, string?> _units = new(StringComparer.Ordinal);

    /// <param name="separators">ASCII characters. A comma that is not among them is a decimal mark.</param>
    public FieldSplitter(string separators)
    {
        (string Letters, Role Role)[] roles = [("0123456789+-.eE,", Role.Numeral), (":=", Role.Mark), (separators, Role.Separator)];
        foreach ((string letters, Role role) in roles)
        {
            Array.ForEach(letters.ToCharArray(), letter => _roles[letter] = role);
        }
    }

    private enum Role : byte
    {
        Other,
        Numeral,
        Mark,
        Separator,
    }

    /// <summary>A comma may separate or belong to a number. In <c>T: 21,5</c> and <c>1,5 V</c> it then stays in the value.</summary>
    public bool CommasAreAmbiguous { get; init; }

    public bool AllowsUnits { get; init; } = true;

    /// <summary>
    /// Also takes a label without a mark (<c>T 21.5</c>) or without a separator before it, and a factor or a time in words as a unit.
    /// A file can be judged as a whole; on a live line these forms may be a message, or the work of a lost byte.
    /// </summary>
    public bool IsLenient { get; init; }

    /// <summary>Returns the number of fields; 0 if there are too many, or two are not separated.</summary>
    public int Split(ReadOnlySpan<byte> line, Span<Field> fields)
    {
        bool hasMarks = line.ContainsAny((byte)':', (byte)'=');
        int count = 0;
        for (int at = 0; at < line.Length;)
        {
            Range marked = hasMarks ? TakeMarkedLabel(line, ref at) : default;
            Range bare = IsLenient && marked.End.Value == 0 ? TakeBareLabel(line, ref at) : default;
            int start = at;
            at = EndOfValue(line, at);
            Field field = new(bare.End.Value > 0 ? bare : marked, start..at, default);
            if (at < line.Length && (_roles[line[at]] != Role.Separator || IsBlank(line[at])))
            {
                field = WithWhatFollows(line, field, ref at, hasBareLabel: bare.End.Value > 0);
            }

            if (count == fields.Length || !(TakeSeparator(line, ref at) || (IsLenient && at > start)))
            {
                return 0;
            }

            if (count > 0 && MayBeOneNumber(line, fields[count - 1], field))
            {
                field = new Field(fields[--count].Label, fields[count].Value.Start..field.Value.End, field.Unit);
            }

            fields[count++] = field;
        }

        return count;
    }

    /// <summary>The unit in a spelling that <see cref="UnitTable"/> knows; null for other words, so that "3 retries" has none.</summary>
    public string? UnitOf(ReadOnlySpan<byte> words)
    {
        Span<char> letters = stackalloc char[LongestUnit];
        if (!(Utf8.IsValid(words) ? Encoding.UTF8 : Encoding.Latin1).TryGetChars(words, letters, out int length))
        {
            return null;
        }

        if (_units.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(letters[..length], out string? unit))
        {
            return unit;
        }

        if (_units.Count == MostRemembered)
        {
            _units.Clear();
        }

        string text = letters[..length].ToString();
        unit = WrittenUnit.Known(text);

        // A bare prefix, as in 4.7k, is a factor. A time in words may be part of a sentence, such as "5 seconds".
        bool isDoubtful = unit is not null
            && (UnitTable.Split(unit).Base == "" || (unit.Length > 3 && UnitTable.Seconds(unit) is not null));
        return _units[text] = isDoubtful && !IsLenient ? null : unit;
    }

    private static bool IsBlank(byte letter) => letter is (byte)' ' or (byte)'\t';

    private static int SkipBlanks(ReadOnlySpan<byte> line, int at)
    {
        while (at < line.Length && IsBlank(line[at]))
        {
            at++;
        }

        return at;
    }

    private static bool BeginsNumber(ReadOnlySpan<byte> text) => text.TrimStart("+-."u8) is [>= (byte)'0' and <= (byte)'9', ..];

    // What Arduino's print gives for floats it cannot write.
    private static bool IsMarker(ReadOnlySpan<byte> text) =>
        Ascii.EqualsIgnoreCase(text, "nan"u8) || Ascii.EqualsIgnoreCase(text, "inf"u8) || Ascii.EqualsIgnoreCase(text, "ovf"u8);

    // A decimal comma, or groups of thousands in either style. The sign after the comma is there so that it cannot select readings.
    [GeneratedRegex(@"^[-+]? *(\d+(,-?\d+)+([eE][-+]?\d+)?|\d{1,3}(,\d{3})+\.\d*|\d{1,3}(\.\d{3})+,-?\d+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex NumberWithComma();

    // A label may hold spaces, so it reaches to its mark unless another separator or a number of its own comes first.
    private Range TakeMarkedLabel(ReadOnlySpan<byte> line, ref int at)
    {
        for (int start = at, word = at, end = at; end < line.Length && line[end] is >= (byte)' ' and not 0x7F; end++)
        {
            Role role = _roles[line[end]];
            if (role == Role.Mark && end > start)
            {
                at = SkipBlanks(line, end + 1);
                return start..end;
            }

            if (role == Role.Mark || (role == Role.Separator && (line[end] != ' ' || EndsWithValue(line, start, word, end))))
            {
                break;
            }

            word = role == Role.Separator ? end + 1 : word;
        }

        return default;
    }

    // "Label 1:10" and "PM 2.5 : 10" are one field each. "5 V x:10" is two, and so is "T 21.5 x:10" where a label may be bare.
    private bool EndsWithValue(ReadOnlySpan<byte> line, int start, int word, int end) => word == start
        ? IsMarker(line[word..end].TrimStart("+-"u8)) || (BeginsNumber(line[word..]) && IsWholeValue(line[word..end]))
        : IsLenient && BeginsNumber(line[word..]) && line[word..end].Contains((byte)'.') && !IsAt(line, SkipBlanks(line, end), Role.Mark);

    private bool IsWholeValue(ReadOnlySpan<byte> word) => word[EndOfValue(word, 0)..] is var rest
        && (rest.IsEmpty || UnitOf(rest) is not null);

    // After a bare label, a dash that stands apart may be a sign or a separator, so it is not read.
    private Range TakeBareLabel(ReadOnlySpan<byte> line, ref int at)
    {
        int end = at;
        int next = at;
        while (EndOfWord(line, next) is var wordEnd && wordEnd > next && (next == at || !line[end..next].Contains((byte)'\t')))
        {
            (end, next) = (wordEnd, SkipBlanks(line, wordEnd));
        }

        if (end == at || next == end || !BeginsNumber(line[next..]) || line[end - 1] is (byte)'-' or (byte)'+')
        {
            return default;
        }

        (int start, at) = (at, next);
        return start..end;
    }

    private int EndOfValue(ReadOnlySpan<byte> line, int start)
    {
        // A balance sets its sign apart from its digits. After a blank alone, as in "1.5 - 2.5", that dash may be something else.
        int first = start < line.Length && line[start] is (byte)'-' or (byte)'+' ? start + 1 : start;
        int at = first > start && !IsAt(line, first, Role.Numeral) && FollowsNoValue(line[..start])
            && line[first..].TrimStart((byte)' ') is [>= (byte)'0' and <= (byte)'9', ..] digits
            ? line.Length - digits.Length
            : first;
        while (at < line.Length && _roles[line[at]] == Role.Numeral)
        {
            at++;
        }

        // The e of 5eV is no exponent.
        at -= at > first && (line[at - 1] | 0x20) == 'e' ? 1 : 0;
        return at > first ? at
            : line.Length - at >= 3 && IsMarker(line.Slice(at, 3)) ? at + 3
            : EndOfText(line, at);
    }

    private bool FollowsNoValue(ReadOnlySpan<byte> before) =>
        before.TrimEnd((byte)' ') is not [.., byte last] || _roles[last] is Role.Mark or Role.Separator;

    // The longest unit of one or two words that leaves the next field its label. Other text that touches the value, as in 4k7, spoils it.
    private Field WithWhatFollows(ReadOnlySpan<byte> line, Field field, ref int at, bool hasBareLabel)
    {
        int start = SkipBlanks(line, at);
        int one = EndOfWord(line, start);
        if (one > start && AllowsUnits)
        {
            int two = one + 1 < line.Length && line[one] == ' ' ? EndOfWord(line, one + 1) : one;
            foreach (int end in (ReadOnlySpan<int>)[two > one + 1 ? two : one, one])
            {
                int next = SkipBlanks(line, end);
                bool isLabel = IsAt(line, next, Role.Mark) || (hasBareLabel && start > at && BeginsNumber(line[next..]));
                if (!isLabel && UnitOf(line[start..end]) is not null)
                {
                    at = end;
                    return field with { Unit = start..end };
                }
            }
        }

        bool isNextLabel = IsLenient && one > start && IsAt(line, SkipBlanks(line, one), Role.Mark);
        at = start == at && !isNextLabel ? EndOfText(line, at) : at;
        return field with { Value = field.Value.Start..at };
    }

    private bool IsAt(ReadOnlySpan<byte> line, int at, Role role) => at < line.Length && _roles[line[at]] == role;

    // A word does not begin as a number does, and ends before a mark.
    private int EndOfWord(ReadOnlySpan<byte> line, int at)
    {
        if (IsAt(line, at, Role.Numeral) && (line[at] | 0x20) != 'e')
        {
            return at;
        }

        while (at < line.Length && !IsBlank(line[at]) && _roles[line[at]] is Role.Other or Role.Numeral)
        {
            at++;
        }

        return at;
    }

    private int EndOfText(ReadOnlySpan<byte> line, int at)
    {
        while (at < line.Length && !IsBlank(line[at]) && _roles[line[at]] != Role.Separator)
        {
            at++;
        }

        return at;
    }

    // Blanks around a separator belong to it.
    private bool TakeSeparator(ReadOnlySpan<byte> line, ref int at)
    {
        bool isSeparated = false;
        for (int end = SkipBlanks(line, at); at < end; at++)
        {
            isSeparated |= _roles[line[at]] == Role.Separator;
        }

        if (IsAt(line, at, Role.Separator))
        {
            (at, isSeparated) = (SkipBlanks(line, at + 1), true);
        }

        return isSeparated || at == line.Length;
    }

    // Bare numbers around a comma are always two fields.
    private bool MayBeOneNumber(ReadOnlySpan<byte> line, Field one, Field next) =>
        CommasAreAmbiguous && (one.HasLabel || next.HasUnit) && !next.HasLabel && IsNumberWithComma(line[one.Value.Start..next.Value.End]);

    private static bool IsNumberWithComma(ReadOnlySpan<byte> text)
    {
        Span<char> letters = stackalloc char[64];
        return Encoding.Latin1.TryGetChars(text, letters, out int length) && NumberWithComma().IsMatch(letters[..length]);
    }
}
