using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Lines;

namespace Instrument.Files.Rows;

/// <summary>
/// The cells of the line being read. Where <see cref="PlainRow"/> gives up, it judges whether the line is a row and converts it.
/// </summary>
internal sealed class RowCells
{
    private readonly TableLayout _layout;
    private readonly FileSource _source;
    private readonly OtherLines _otherLines;
    private readonly UsualValues _usual;
    private readonly Cell[] _cells;
    private readonly int _lead;
    private long _unreadable;
    private long _firstUnreadableLine;

    public RowCells(Sample sample, TableLayout layout, FileSource source)
    {
        _layout = layout;
        _source = source;
        _otherLines = new OtherLines(sample, layout, source);
        _usual = new UsualValues(layout.Block);
        _lead = Math.Max(0, layout.Columns.FindIndex(column => column.Kind == CellKind.Number));
        _cells = new Cell[layout.Columns.Count];
        Splitter = new CellSplitter((byte)layout.Block.Separator) { Width = layout.Block.Kinds.Length };
        TimeCells = layout.Axis is { Parts: null, Column.Kind: not CellKind.Stamp } axis
            ? new ChannelCells(axis.Column, layout.Block.Rows, layout.Style, source)
            : null;
        Uses = [.. layout.Columns.Select(UseOf)];
        Values = new double[Uses.Length];
        Stamps = new WrittenTime[Uses.Length];
    }

    public CellSplitter Splitter { get; }

    /// <summary>Of a time column of plain numbers.</summary>
    public ChannelCells? TimeCells { get; }

    public CellUse[] Uses { get; }

    public double[] Values { get; }

    public WrittenTime[] Stamps { get; }

    /// <summary>Parses the line's cells. Returns why it is no row of data, or null if it is one.</summary>
    public string? Examine(ReadOnlySpan<byte> line, long number, bool terminated)
    {
        if (CellSplitter.IsComment(line))
        {
            return SkippedRows.Comment;
        }

        Splitter.Split(line);
        int values = 0;
        int words = 0;
        bool timed = true;
        for (int i = 0; i < Uses.Length; i++)
        {
            ReadOnlySpan<byte> bytes = Splitter.Bytes(line, i);
            timed &= Uses[i] != CellUse.Stamp || StampParser.TryParse(bytes, out Stamps[i]);
            _cells[i] = Uses[i] is CellUse.Number or CellUse.NumberOrEmpty ? Cell.Parse(bytes) : default;
            values += _cells[i].IsValue ? 1 : 0;
            words += _cells[i].Kind is CellKind.Text or CellKind.Stamp ? 1 : 0;
            if (_cells[i].Kind == CellKind.Text)
            {
                OtherCodePages.RefuseNumber(bytes, number, _source);
            }
        }

        timed &= TakeTimeNumbers();
        bool isData = _layout.Axis is not null ? timed : values > 0 && values >= words && !StartsWithLabel(line);
        string? reason = !isData || _cells[0].Kind == CellKind.Text ? _otherLines.Classify(line, number, values > 0 && !timed && words == 0)
            : IsEvent(line) ? SkippedRows.Event
            : HasWrongWidth(line) ? SkippedRows.WrongWidth
            : null;
        bool mayBeCut = !terminated && reason is null or SkippedRows.WrongWidth;
        return mayBeCut && _otherLines.IsCutShort(line) ? SkippedRows.CutShort : reason;
    }

    public double ReadTime(long number) => TimeCells!.Read(_cells[TimeCells.Column.Index], null, number);

    /// <summary>Puts the channels' readings in the line last examined into <see cref="Values"/>.</summary>
    public void Convert(ChannelCells[] channels, ReadOnlySpan<byte> line, long number)
    {
        foreach (ChannelCells channel in channels)
        {
            FileColumn column = channel.Column;
            Cell cell = _cells[column.Index];
            if (cell.Kind is CellKind.Text or CellKind.Stamp && column.Kind != CellKind.Empty)
            {
                CountUnreadable(number);
            }

            foreach (int status in column.StatusColumns)
            {
                cell = WrittenValue.SaysOverload(Splitter.Bytes(line, status)) ? new Cell(CellKind.Overload) : cell;
            }

            Values[column.Index] = channel.Read(cell, column.UnitColumn < 0 ? null : Splitter.Text(line, column.UnitColumn), number);
        }
    }

    /// <summary>Converts a line that has text for its first reading, if its other readings are usual ones.</summary>
    public bool TryConvertSpoiled(ChannelCells[] channels, ReadOnlySpan<byte> line, long number)
    {
        if (_cells[_lead].Kind != CellKind.Text
            || !_usual.IsSpoiledRow(new SampleRow(new SampleLine(line.ToArray(), number, true), 0, Splitter)))
        {
            return false;
        }

        _cells[_lead] = new Cell(CellKind.Missing);
        Convert(channels, line, number);
        return true;
    }

    public void CountUnreadable(long line) => _firstUnreadableLine = _unreadable++ == 0 ? line : _firstUnreadableLine;

    public void RemarkOnUnreadable()
    {
        if (_unreadable > 0)
        {
            _source.Remarks.Add(
                $"Cells that hold text in place of a reading count as missing: {_unreadable}, the first on line {_firstUnreadableLine}.");
        }
    }

    private CellUse UseOf(FileColumn column)
    {
        if (column == _layout.Axis?.Column || column == _layout.Axis?.TimeOfDay || _layout.Axis?.Parts?.Columns.Contains(column) == true)
        {
            return column.Kind == CellKind.Stamp ? CellUse.Stamp : CellUse.Number;
        }

        // The first column is read even if it is not wanted: text there marks a line that is not data.
        bool isRead = column.Role is ColumnRole.Channel or ColumnRole.NotChosen
            || (column.Index == 0 && column.Kind is CellKind.Number or CellKind.Empty);
        return !isRead ? CellUse.None : column.Kind == CellKind.Empty || _layout.Interleaved ? CellUse.NumberOrEmpty : CellUse.Number;
    }

    // False if the row lacks one of the numbers that make up its time.
    private bool TakeTimeNumbers()
    {
        if (_layout.Axis?.Parts is not { } parts)
        {
            return TimeCells is null || _cells[TimeCells.Column.Index].Kind == CellKind.Number;
        }

        bool complete = true;
        foreach (FileColumn part in parts.Columns)
        {
            complete &= _cells[part.Index].Kind == CellKind.Number;
            Values[part.Index] = _cells[part.Index].Value;
        }

        return complete;
    }

    /// <summary>A row with a time of its own, no reading, and a word in a column that is empty beside readings.</summary>
    private bool IsEvent(ReadOnlySpan<byte> line)
    {
        CellKind[] kinds = _layout.Block.Kinds;
        bool hasWord = false;
        for (int i = 0; i < Uses.Length && _layout.Axis is { IsIndex: false }; i++)
        {
            if (_layout.Columns[i].Role is ColumnRole.Channel or ColumnRole.NotChosen && _cells[i].IsValue)
            {
                return false;
            }

            hasWord |= kinds.ElementAtOrDefault(i) == CellKind.Empty && Splitter.Bytes(line, i) is [_, ..] cell
                && Cell.Parse(cell).Kind == CellKind.Text && !WrittenValue.SaysOverload(cell);
        }

        return hasWord;
    }

    private bool StartsWithLabel(ReadOnlySpan<byte> line) =>
        _cells[_lead].Kind is CellKind.Text or CellKind.Stamp || (_lead > 0 && IsSummary(Splitter.Text(line, 0)));

    // A channel may well be called min or count.
    private bool IsSummary(string label) =>
        OtherLines.IsSummary(label) && (_layout.Labels is null || _layout.Labels.Rows[label].Count() < 2);

    private bool HasWrongWidth(ReadOnlySpan<byte> line)
    {
        for (int i = Uses.Length; i < Splitter.Count; i++)
        {
            if (Cell.Parse(Splitter.Bytes(line, i)).Kind == CellKind.Number)
            {
                return true;
            }
        }

        // Between spaces an empty cell leaves no trace, so nothing shows which one is missing.
        return Splitter.Count < Uses.Length
            && Splitter.Count < (_layout.Block.Separator == ' ' ? _layout.Block.FilledWidth : Math.Min(2, _layout.Block.FilledWidth));
    }
}
