using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>Tells apart the lines among the data that are not rows: repeated headers, footers, and a last line cut short.</summary>
internal sealed class OtherLines(Sample sample, TableLayout layout, FileSource source)
{
    private const int RowsThatShowAWidth = 8;

    private readonly CellSplitter _splitter = new((byte)layout.Block.Separator);
    private HashSet<string>? _preambleKeys;

    /// <summary>Whether a label marks its row as a spreadsheet's summary of the rows above.</summary>
    public static bool IsSummary(string label) =>
        label.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE" or "AVG" or "STDEV" or "STD"
            or "MIN" or "MAX" or "MINIMUM" or "MAXIMUM" or "COUNT";

    public string Classify(ReadOnlySpan<byte> line, long number, bool lacksOnlyTime)
    {
        string[] cells = _splitter.Texts(line);
        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            return SkippedRows.Blank;
        }

        // Readings under another header must not run into the first one's channels.
        if (Array.TrueForAll(cells, cell => !WrittenValue.Parse(cell).IsValue && !StampParser.TryParse(cell, out _))
            && (HasOtherNames(cells) || HasOtherUnits(cells)))
        {
            throw source.Error(
                number,
                $"a second table with other columns or units begins here. Read it with --skip {number - (IsUnits(cells) ? 2 : 1)}, "
                + "or save each table in a file of its own.");
        }

        _preambleKeys ??= [.. sample.Lines.Take(layout.Block.Start).Select(above => _splitter.Texts(above.Bytes).FirstOrDefault() ?? "")];
        return lacksOnlyTime ? SkippedRows.NoTime
            : _preambleKeys.Contains(cells[0])
                && (cells[0].Length > 0 || cells.SequenceEqual(layout.Header.Names)) ? SkippedRows.RepeatedHeader
            : SkippedRows.Text;
    }

    /// <summary>Whether a last line without a line end has fewer cells, or a shorter last number, than every row of the sample.</summary>
    public bool IsCutShort(ReadOnlySpan<byte> line)
    {
        List<SampleRow> rows = layout.Block.Rows.FindAll(row => row.Line.Terminated);
        string[] cells = _splitter.Texts(line);
        int last = cells.Length - 1;
        if (rows.Count == 0 || cells.Length < layout.Block.FilledWidth)
        {
            return rows.Count > 0 && rows.TrueForAll(row => row.Cells.Length > cells.Length);
        }

        string cell = cells[last];
        rows = rows.FindAll(row => row[last].Kind == CellKind.Number);
        if (rows.Count == 0 || WrittenValue.Parse(cell).Kind != CellKind.Number)
        {
            return false;
        }

        bool losesExponent = !HasExponent(cell) && rows.TrueForAll(row => HasExponent(row.Text(last)));
        int[] tails = [.. rows.Select(row => Tail(row.Text(last)))];
        bool losesDecimals = Tail(cell) < tails.Min() - (tails.Min() == tails.Max() ? 0 : 3);
        bool losesDigits = Tail(cell) == 0 && rows.TrueForAll(row => row.Text(last).Length > cell.Length + 1);
        return (losesExponent && rows.Count > 1) || (rows.Count >= RowsThatShowAWidth && (losesDecimals || losesDigits));
    }

    private static bool HasExponent(string number) => number.AsSpan().ContainsAny('e', 'E');

    private static int Tail(string number) => number.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var mark ? number.Length - mark : 0;

    private static bool IsUnits(string[] cells) =>
        Array.TrueForAll(cells, cell => cell.Length == 0 || UnitTable.IsKnown(Header.Unbracket(cell)));

    // Between spaces any sentence has several cells, so there they must stand as the names do.
    private bool HasOtherNames(string[] cells)
    {
        (string[] names, DataBlock block) = (layout.Header.Names, layout.Block);
        bool sharesOne = block.Separator == ' '
            ? cells.Length == names.Length
                && cells[0] == names[0]
                && !Array.Exists(names, name => name.Contains(' ', StringComparison.Ordinal))
            : cells.Intersect(names).Any(cell => cell.Length > 0);
        return cells.Length > 1
            && names.Length > 1
            && sharesOne
            && cells.Count(cell => cell.Length > 0) >= block.Kinds.Count(kind => kind is CellKind.Number or CellKind.Stamp)
            && !cells.Take(block.FilledWidth).SequenceEqual(names.Take(block.FilledWidth));
    }

    private bool HasOtherUnits(string[] cells)
    {
        bool isUnits = layout.Header.UnitCells.Length == cells.Length && IsUnits(cells);
        return layout.Columns.Zip(cells).Any(pair => pair.First.Unit is { } first
            && (isUnits ? Header.Unbracket(pair.Second) : Header.SplitUnit(pair.Second) is var (name, unit) && name == pair.First.Name ? unit : null)
                is { Length: > 0 } second
            && pair.Second != pair.First.Title
            && pair.Second != layout.Header.UnitCells.ElementAtOrDefault(pair.First.Index)
            && UnitTable.Split(second) != UnitTable.Split(first));
    }
}
