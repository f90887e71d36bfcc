using System.Text;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Core.Text;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Reads the values of one line at a time: its separated fields, or the groups of a pattern.</summary>
internal sealed class LineParser(LineFormat format)
{
    private const int MaxFields = 4096;
    private const int NarrowLinesToBelieve = 2;

    private readonly FieldSplitter _splitter =
        new(format.Separators) { CommasAreAmbiguous = format.CommasAreAmbiguous, AllowsUnits = format.AllowsUnits };

    private readonly Field[] _fields = new Field[MaxFields];
    private readonly double[] _values = new double[MaxFields];
    private readonly byte[] _number = new byte[64];
    private int _count;
    private bool _keepsShape;
    private int _width;
    private int _narrowLines;

    public Span<double> Values => _values.AsSpan(0, _count);

    public LineLayout Layout { get; private set; }

    /// <summary>The pattern's <c>unit</c> group. A line that leaves it blank, as an unsteady balance does, keeps the last one.</summary>
    public string Unit { get; private set; } = "";

    /// <summary>How many characters the first number has, and where it begins.</summary>
    public (int Start, int Length) FirstNumber { get; private set; }

    public static string Decode(ReadOnlySpan<byte> text) =>
        (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    public LineKind Parse(ReadOnlySpan<byte> line)
    {
        _count = 0;
        if (format is { Pattern: null, OverloadPattern: null, InvalidPattern: null })
        {
            return Split(line) ? LineKind.Reading : LineKind.Garbled;
        }

        string text = Decode(line);
        if (format.OverloadPattern?.IsMatch(text) == true)
        {
            return LineKind.Overload;
        }

        if (format.InvalidPattern?.IsMatch(text) == true)
        {
            return LineKind.Invalid;
        }

        bool isReading = format.Pattern is { } pattern ? Capture(pattern.Match(text)) : Split(line);
        return isReading && KeepsWidth(line) ? LineKind.Reading : LineKind.Garbled;
    }

    /// <summary>The name and unit that the line just parsed gives a field; empty where it gives none.</summary>
    public DeviceChannel Channel(ReadOnlySpan<byte> line, int field) => format.Pattern is null
        ? new DeviceChannel(Decode(line[_fields[field].Label]).Trim().TrimStart('>'), _splitter.UnitOf(line[_fields[field].Unit]) ?? "")
        : new DeviceChannel(format.Groups[field], Unit);

    private static int Mix(int hash, int field, ReadOnlySpan<byte> text)
    {
        HashCode mixed = default;
        mixed.AddBytes(text);
        return HashCode.Combine(hash, field, mixed.ToHashCode());
    }

    // A device may widen its lines for a long value, and narrow them again. Only several narrow lines in a row show that.
    private bool KeepsWidth(ReadOnlySpan<byte> line)
    {
        if (!format.HasFixedWidth)
        {
            return true;
        }

        bool isDamaged = line.Length < _width && _narrowLines++ < NarrowLinesToBelieve;
        _width = isDamaged ? _width : line.Length;
        _narrowLines = isDamaged ? _narrowLines : 0;
        return !isDamaged;
    }

    private bool Capture(Match match)
    {
        if (match.Groups["unit"].Value.Trim() is { Length: > 0 } unit)
        {
            Unit = format.Units.GetValueOrDefault(unit, unit);
        }

        Layout = new LineLayout(format.Groups.Count, 0, Unit.Length == 0 ? 0 : Unit.GetHashCode(StringComparison.Ordinal));
        foreach (string name in format.Groups)
        {
            Group group = match.Groups[name];
            string number = group.Value.Trim();
            number = format.Grouping.Length > 0 ? number.Replace(format.Grouping, "", StringComparison.Ordinal) : number;
            if (!Add(Encoding.Latin1.GetBytes(number), group.Index))
            {
                return false;
            }
        }

        return true;
    }

    private bool Split(ReadOnlySpan<byte> line)
    {
        (int labels, int units) = (0, 0);
        foreach ((Range label, Range number, Range unit) in _fields.AsSpan(0, _splitter.Split(line, _fields)))
        {
            labels = label.End.Value > 0 ? Mix(labels, _count, line[label]) : labels;
            units = unit.End.Value > 0 ? Mix(units, _count, line[unit]) : units;
            if (!Add(line[number], number.Start.Value))
            {
                return false;
            }
        }

        Layout = new LineLayout(_count, labels, units);

        // Between semicolons, a comma may well be a decimal mark.
        return _count == 1 || (_count > 1 && !(format.CommasAreAmbiguous && line.Contains((byte)';') && line.Contains((byte)',')));
    }

    private bool Add(ReadOnlySpan<byte> text, int start)
    {
        // Balances pad between the sign and the digits.
        if (text is [(byte)'+' or (byte)'-', (byte)' ' or (byte)'\t', ..] && text[1..].TrimStart(" \t"u8).TryCopyTo(_number.AsSpan(1)))
        {
            _number[0] = text[0];
            text = _number.AsSpan(0, 1 + text[1..].TrimStart(" \t"u8).Length);
        }

        if (format.DecimalComma)
        {
            if (text.Contains((byte)'.') || !text.TryCopyTo(_number))
            {
                return false;
            }

            _number.AsSpan(0, text.Length).Replace((byte)',', (byte)'.');
            text = _number.AsSpan(0, text.Length);
        }

        FirstNumber = _count == 0 ? (start, text.Length) : FirstNumber;
        return _count < MaxFields && format.Numbers.TryRead(text, ref _keepsShape, out _values[_count++]);
    }
}

/// <summary>Equal for lines with the same fields. The labels and the units are hashes, 0 where a split line has none.</summary>
internal readonly record struct LineLayout(int Count, int Labels, int Units);

internal enum LineKind
{
    Reading,
    Overload,
    Invalid,
    Garbled,
}
