namespace Instrument.Storage.Files;

/// <summary>Tells apart the lines among the data that are not rows: repeated headers, footers, and a last line cut short.</summary>
internal sealed class OtherLines(Sample sample, TableLayout layout, FileSource source)
{
    private const int RowsThatShowAWidth = 8;

    private readonly CellSplitter _splitter = new((byte)layout.Block.Separator);
    private HashSet<string>? _preambleKeys;

    /// <summary>Whether a label marks its row as a spreadsheet's summary of the rows above.</summary>
    public static bool IsSummary(string label) =>
        label.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE" or "AVG" or "STDEV" or "STD" or "MIN" or "MAX" or "MINIMUM" or "MAXIMUM" or "COUNT";

    public string Classify(ReadOnlySpan<byte> line, long number, bool lacksOnlyTime)
    {
        string[] cells = _splitter.Texts(line);
        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            return SkippedRows.Blank;
        }

        RefuseOtherColumns(cells, number);
        _preambleKeys ??= [.. sample.Lines.Take(layout.Block.Start).Select(above => _splitter.Texts(above.Bytes).FirstOrDefault() ?? "")];
        return lacksOnlyTime ? SkippedRows.NoTime
            : _preambleKeys.Contains(cells[0]) && (cells[0].Length > 0 || cells.SequenceEqual(layout.Header.Names)) ? SkippedRows.RepeatedHeader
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

    // Readings under a header with other names, or the same in another order, must not run into the first one's channels.
    private void RefuseOtherColumns(string[] cells, long number)
    {
        string[] names = layout.Header.Names;
        bool isHeader = cells.Length > 1 && names.Length > 1 && layout.Block.Separator != ' '
            && Array.TrueForAll(cells, cell => !WrittenValue.Parse(cell).IsValue && !StampParser.TryParse(cell, out _));
        if (isHeader && cells.Count(cell => cell.Length > 0) >= layout.Block.Kinds.Count(kind => kind is CellKind.Number or CellKind.Stamp)
            && cells.Intersect(names).Any(cell => cell.Length > 0) && !cells.Take(layout.Block.FilledWidth).SequenceEqual(names.Take(layout.Block.FilledWidth)))
        {
            throw source.Error(number, $"a second table with other columns begins here. Read it with --skip {number - 1}, or save each table in a file of its own.");
        }
    }
}
