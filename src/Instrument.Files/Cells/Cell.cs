using System.Globalization;
using Instrument.Core.Text;

namespace Instrument.Files.Cells;

internal enum CellKind : byte
{
    Empty,
    Number,
    Missing,
    Overload,
    Stamp,
    Text,
}

/// <summary>What one cell holds, as far as that can be told without knowing the file's decimal mark.</summary>
internal readonly record struct Cell(CellKind Kind, double Value = 0)
{
    private const int Longest = 400;

    public string? Unit { get; init; }

    /// <summary>The decimal mark that the number shows, or NUL.</summary>
    public char Mark { get; init; }

    /// <summary>The mark could group thousands instead, as in 1,234. <see cref="Value"/> takes it as decimal.</summary>
    public bool Doubtful { get; init; }

    /// <summary>The number has grouped thousands beyond doubt.</summary>
    public bool Grouped { get; init; }

    /// <summary>A <see cref="Doubtful"/> number as it was written.</summary>
    public string Doubt => Value.ToString("F3", CultureInfo.InvariantCulture).Replace('.', Mark);

    /// <summary>A number, or a marker that stands for one.</summary>
    public bool IsValue => Kind is CellKind.Number or CellKind.Missing or CellKind.Overload;

    public static Cell Parse(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            return default;
        }

        if (text.Length > Longest)
        {
            return new Cell(CellKind.Text);
        }

        return TryPlain(text, out Cell cell) ? cell
            : StampParser.TryParse(text, out _) ? new Cell(CellKind.Stamp)
            : WrittenValue.Parse(TextDecoding.Decode(text));
    }

    public static bool TryPlain(ReadOnlySpan<byte> text, out Cell cell)
    {
        int at = text.IndexOfAny((byte)'.', (byte)',');
        byte mark = at < 0 ? (byte)'.' : text[at];

        // A comma at either end is a separator.
        bool looseComma = mark == ',' && (at == 0 || at == text.Length - 1);
        if (text.IsEmpty || looseComma || PlainNumber.Read(text, mark, out double value) != text.Length)
        {
            cell = default;
            return false;
        }

        int first = text[0] is (byte)'-' or (byte)'+' ? 1 : 0;
        bool doubtful = (at - first) is >= 1 and <= 3
            && text[0] != '+'
            && text[first] != '0'
            && text.Length == at + 4
            && (text[at + 2] | 0x20) != 'e'
            && (text[at + 1] | 0x20) != 'e';
        cell = new Cell(CellKind.Number, value) { Mark = at < 0 ? '\0' : (char)mark, Doubtful = doubtful };
        return true;
    }
}
