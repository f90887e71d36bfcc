using System.Runtime.CompilerServices;

namespace Instrument.Storage.Files;

/// <summary>Reads the lines of the table one by one. Each becomes a row, is counted as skipped, or stops the reading with its number.</summary>
internal sealed class RowReader
{
    private readonly TableLayout _layout;
    private readonly CellSplitter _splitter;
    private readonly OtherLines _otherLines;
    private readonly RowSpan? _span;
    private readonly ChannelCells[] _channels;
    private readonly ChannelCells? _timeCells;
    private readonly CellUse[] _uses;
    private readonly Cell[] _cells;
    private readonly double[] _values;
    private readonly Stamp[] _stamps;
    private readonly int _lead;
    private readonly bool _triesPlain;
    private readonly byte _separator;
    private readonly byte _mark;

    public RowReader(Sample sample, TableLayout layout, long expectedRows, FileSource source)
    {
        _layout = layout;
        _separator = (byte)layout.Block.Separator;
        _mark = layout.Style.Mark == layout.Block.Separator ? (byte)0 : (byte)layout.Style.Mark;
        _splitter = new CellSplitter(_separator);
        _otherLines = new OtherLines(sample, layout, source);
        _channels = [.. layout.Channels.Select(column => new ChannelCells(column, layout, source))];
        _timeCells = layout.Axis is { Column.Kind: not CellKind.Stamp } numbered ? new ChannelCells(numbered.Column, layout, source) : null;
        _uses = [.. layout.Columns.Select(UseOf)];
        _cells = new Cell[_uses.Length];
        _values = new double[_uses.Length];
        _stamps = new Stamp[_uses.Length];
        _lead = Math.Max(0, layout.Columns.FindIndex(column => column.Kind == CellKind.Number));
        _triesPlain = layout.Channels.TrueForAll(column => column.UnitColumn < 0 && column.StatusColumns.Count == 0)
            && (layout.Axis is not null || layout.Columns[0].Kind != CellKind.Text);
        Clock = layout.Axis is { IsIndex: false } axis ? new RowClock(axis, source) : null;
        _span = source.Options is { From: null, To: null } ? null : new RowSpan(layout.Axis, Clock, source.Options.Interval ?? layout.Interval, source);
        Table = new TableBuilder(layout, _channels, expectedRows, source);
    }

    public TableBuilder Table { get; }

    public RowClock? Clock { get; }

    public SkippedRows Skipped { get; } = new();

    /// <summary>Cells of text among a channel's readings, which count as missing.</summary>
    public long UnreadableCells { get; private set; }

    public long FirstUnreadableLine { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<byte> line, long number, bool terminated)
    {
        bool plain = terminated && _triesPlain && PlainRow.TryRead(line, _separator, _mark, _uses, _values, _stamps);
        if (!plain && Examine(line, number, terminated) is { } reason)
        {
            Skipped.Add(reason, number);
            return;
        }

        double time = _layout.Axis is not { } axis ? 0
            : _timeCells is not null ? axis.Scale * (plain ? _values[axis.Column.Index] : _timeCells.Read(_cells[axis.Column.Index], null, number))
            : Clock!.Seconds(_stamps[axis.Column.Index].Date, _stamps[(axis.TimeOfDay ?? axis.Column).Index], number);
        if (_span is not null && !_span.Includes(time))
        {
            Skipped.Add(SkippedRows.OutsideSpan, number);
            return;
        }

        if (!plain)
        {
            Convert(line, number);
        }

        Table.Add(time, _values);
    }

    private CellUse UseOf(FileColumn column)
    {
        if (column == _layout.Axis?.Column || column == _layout.Axis?.TimeOfDay)
        {
            return column.Kind == CellKind.Stamp ? CellUse.Stamp : CellUse.Number;
        }

        // The first column is read even if it is not wanted: text there marks a line that is not data.
        bool isRead = column.Role is ColumnRole.Channel or ColumnRole.NotChosen || (column.Index == 0 && column.Kind is CellKind.Number or CellKind.Empty);
        return !isRead ? CellUse.None : column.Kind == CellKind.Empty || _layout.Interleaved ? CellUse.NumberOrEmpty : CellUse.Number;
    }

    // Parses the line's cells. Returns why it is no row of data, or null if it is one.
    private string? Examine(ReadOnlySpan<byte> line, long number, bool terminated)
    {
        if (CellSplitter.IsComment(line))
        {
            return SkippedRows.Comment;
        }

        _splitter.Split(line);
        int values = 0;
        int words = 0;
        bool timed = true;
        for (int i = 0; i < _uses.Length; i++)
        {
            ReadOnlySpan<byte> bytes = _splitter.Bytes(line, i);
            timed &= _uses[i] != CellUse.Stamp || StampParser.TryParse(bytes, out _stamps[i]);
            _cells[i] = _uses[i] is CellUse.Number or CellUse.NumberOrEmpty ? Cell.Parse(bytes) : default;
            values += _cells[i].IsValue ? 1 : 0;
            words += _cells[i].Kind is CellKind.Text or CellKind.Stamp ? 1 : 0;
        }

        timed &= _timeCells is null || _cells[_timeCells.Column.Index].Kind == CellKind.Number;
        bool isData = _layout.Axis is not null ? timed : values > 0 && values >= words && !StartsWithLabel(line);
        string? reason = !isData || _cells[0].Kind == CellKind.Text ? _otherLines.Classify(line, number, values > 0 && !timed && words == 0)
            : HasWrongWidth(line) ? SkippedRows.WrongWidth
            : null;
        bool mayBeCut = !terminated && reason is null or SkippedRows.WrongWidth;
        return mayBeCut && _otherLines.IsCutShort(line) ? SkippedRows.CutShort : reason;
    }

    private bool StartsWithLabel(ReadOnlySpan<byte> line) =>
        _cells[_lead].Kind is CellKind.Text or CellKind.Stamp || (_lead > 0 && OtherLines.IsSummary(_splitter.Text(line, 0)));

    private bool HasWrongWidth(ReadOnlySpan<byte> line)
    {
        for (int i = _uses.Length; i < _splitter.Count; i++)
        {
            if (Cell.Parse(_splitter.Bytes(line, i)).Kind == CellKind.Number)
            {
                return true;
            }
        }

        // Between spaces an empty cell leaves no trace, so nothing shows which one is missing.
        return _splitter.Count < _uses.Length && _splitter.Count < (_separator == ' ' ? _layout.Block.FilledWidth : Math.Min(2, _layout.Block.FilledWidth));
    }

    private void Convert(ReadOnlySpan<byte> line, long number)
    {
        foreach (ChannelCells channel in _channels)
        {
            FileColumn column = channel.Column;
            Cell cell = _cells[column.Index];
            if (cell.Kind is CellKind.Text or CellKind.Stamp && column.Kind != CellKind.Empty && UnreadableCells++ == 0)
            {
                FirstUnreadableLine = number;
            }

            foreach (int status in column.StatusColumns)
            {
                cell = WrittenValue.SaysOverload(_splitter.Bytes(line, status)) ? new Cell(CellKind.Overload) : cell;
            }

            _values[column.Index] = channel.Read(cell, column.UnitColumn < 0 ? null : _splitter.Text(line, column.UnitColumn), number);
        }
    }
}
