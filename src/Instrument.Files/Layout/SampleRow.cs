using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>A line of the sample, cut into cells by one separator.</summary>
internal sealed class SampleRow
{
    private readonly CellSplitter _splitter;
    private string[]? _texts;

    public SampleRow(SampleLine line, int index, CellSplitter splitter)
    {
        Line = line;
        Index = index;
        _splitter = splitter;
        splitter.Split(line.Bytes);
        Cells = new Cell[splitter.Count];
        char[] shape = new char[Cells.Length];
        for (int i = 0; i < Cells.Length; i++)
        {
            ReadOnlySpan<byte> bytes = splitter.Bytes(line.Bytes, i);
            Cell cell = Cells[i] = Cell.Parse(bytes);
            shape[i] = cell.Kind == CellKind.Text ? 'x' : cell.Kind == CellKind.Stamp ? 't' : 'n';
            Words += cell.Kind == CellKind.Text ? 1 : 0;
            Stamps += cell.Kind == CellKind.Stamp ? 1 : 0;
            Values += cell.IsValue && bytes.ContainsAnyExcept((byte)'-') ? 1 : 0;
            HasUncutText |= cell.Kind == CellKind.Text && bytes.ContainsAny(",;\t|"u8) && bytes.ContainsAnyInRange((byte)'0', (byte)'9');
        }

        Shape = new string(shape);
    }

    public SampleLine Line { get; }

    /// <summary>The place in the sample's lines.</summary>
    public int Index { get; }

    public Cell[] Cells { get; }

    /// <summary>A letter a cell. Rows of one table share it, whatever readings they miss.</summary>
    public string Shape { get; }

    public int Values { get; }

    public int Stamps { get; }

    public int Words { get; }

    /// <summary>A cell holds digits and another separator, which suggests that the line was cut by the wrong one.</summary>
    public bool HasUncutText { get; }

    public string[] Texts => _texts ??= _splitter.Texts(Line.Bytes);

    public Cell this[int column] => column < Cells.Length ? Cells[column] : default;

    public string Text(int column) => column < Cells.Length ? Texts[column] : "";
}
