using System.Text;
using System.Text.RegularExpressions;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Reads the fields of one line at a time: separated numbers, <c>label:value</c> pairs, or the groups of a pattern.</summary>
internal sealed class LineParser
{
    private const int MostFields = 4096;

    private readonly LineFormat _format;
    private readonly bool[] _separates = new bool[256];
    private readonly double[] _values = new double[MostFields];
    private readonly Range[] _labels = new Range[MostFields];
    private readonly byte[] _number = new byte[64];
    private int _count;
    private int _labelHash;
    private bool _keepsShape;

    public LineParser(LineFormat format)
    {
        _format = format;
        foreach (char separator in format.Separators)
        {
            _separates[separator] = true;
        }
    }

    public Span<double> Values => _values.AsSpan(0, _count);

    /// <summary>The same for lines that have the same fields.</summary>
    public (int Count, int Labels) Layout => (_count, _labelHash);

    /// <summary>The pattern's <c>unit</c> group; empty if there is none.</summary>
    public string Unit { get; private set; } = "";

    /// <summary>How many characters the first number has, and where it begins.</summary>
    public (int Start, int Length) FirstNumber { get; private set; }

    public LineKind Parse(ReadOnlySpan<byte> line)
    {
        (_count, _labelHash) = (0, 0);
        if (_format is { Pattern: null, OverloadPattern: null, InvalidPattern: null })
        {
            return Split(line) ? LineKind.Reading : LineKind.Garbled;
        }

        string text = Decode(line);
        return _format.OverloadPattern?.IsMatch(text) == true ? LineKind.Overload
            : _format.InvalidPattern?.IsMatch(text) == true ? LineKind.Invalid
            : (_format.Pattern is { } pattern ? Capture(pattern.Match(text)) : Split(line)) ? LineKind.Reading
            : LineKind.Garbled;
    }

    /// <summary>The names of the fields of the line just parsed; empty for a field without one.</summary>
    public string[] Labels(ReadOnlySpan<byte> line)
    {
        string[] labels = new string[_count];
        for (int i = 0; i < _count; i++)
        {
            labels[i] = _format.Pattern is null ? Decode(line[_labels[i]]).Trim() : _format.Groups[i];
        }

        return labels;
    }

    public static string Decode(ReadOnlySpan<byte> text) => (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    private bool Capture(Match match)
    {
        Unit = match.Groups["unit"].Value.Trim();
        foreach (string name in _format.Groups)
        {
            // Balances pad between the sign and the digits.
            Group group = match.Groups[name];
            string number = group.Value.Trim() is [('+' or '-') and char sign, .. string digits] ? sign + digits.TrimStart() : group.Value.Trim();
            if (!Add(Encoding.Latin1.GetBytes(number), group.Index, default))
            {
                return false;
            }
        }

        return true;
    }

    private bool Split(ReadOnlySpan<byte> line)
    {
        bool hasLabels = !_separates[':'] && line.Contains((byte)':');
        for (int at = 0; at < line.Length;)
        {
            Range label = default;
            if (hasLabels && !TakeLabel(line, ref at, out label))
            {
                return false;
            }

            int start = at;
            while (at < line.Length && !_separates[line[at]])
            {
                at++;
            }

            if (!Add(_separates[' '] ? line[start..at] : line[start..at].Trim((byte)' '), start, label))
            {
                return false;
            }

            // Blanks around a separator belong to it.
            at = SkipBlanks(line, at);
            at = at < line.Length && _separates[line[at]] ? SkipBlanks(line, at + 1) : at;
        }

        return _count > 0;
    }

    // A label may hold spaces, so it reaches from here to the colon unless another separator or a bare number comes first.
    private bool TakeLabel(ReadOnlySpan<byte> line, ref int at, out Range label)
    {
        label = default;
        int hash = _labelHash;
        for (int end = at; end < line.Length; end++)
        {
            byte letter = line[end];
            if (letter == ':')
            {
                (label, _labelHash, at) = (at..end, hash + _count, SkipBlanks(line, end + 1));
                break;
            }

            if (_separates[letter] && (letter != ' ' || NumberFormat.TryParse(line[at..end], out _)))
            {
                break;
            }

            if (letter is < 0x20 or 0x7F)
            {
                return false;
            }

            hash = (hash * 31) + letter;
        }

        return true;
    }

    private static int SkipBlanks(ReadOnlySpan<byte> line, int at)
    {
        while (at < line.Length && line[at] is (byte)' ' or (byte)'\t')
        {
            at++;
        }

        return at;
    }

    private bool Add(ReadOnlySpan<byte> text, int start, Range label)
    {
        if (_format.DecimalComma && !text.Contains((byte)'.') && text.TryCopyTo(_number))
        {
            _number.AsSpan(0, text.Length).Replace((byte)',', (byte)'.');
            text = _number.AsSpan(0, text.Length);
        }
        else if (_format.DecimalComma)
        {
            return false;
        }

        if (_count == MostFields || !_format.Numbers.TryRead(text, ref _keepsShape, out _values[_count]))
        {
            return false;
        }

        FirstNumber = _count == 0 ? (start, text.Length) : FirstNumber;
        _labels[_count++] = label;
        return true;
    }
}

internal enum LineKind
{
    Reading,
    Overload,
    Invalid,
    Garbled,
}
