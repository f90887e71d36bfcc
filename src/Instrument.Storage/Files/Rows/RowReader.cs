using System.Runtime.CompilerServices;

namespace Instrument.Storage.Files;

/// <summary>Reads the lines of the table one by one. Each becomes a row, is counted as skipped, or stops the reading with its number.</summary>
internal sealed class RowReader
{
    private readonly TableLayout _layout;
    private readonly CellSplitter _splitter;
    private readonly OtherLines _otherLines;
    private readonly PendingRows _pending;
    private readonly UsualValues _usual;
    private readonly RowSpan? _span;
    private readonly ChannelCells[] _channels;
    private readonly ChannelCells? _timeCells;
    private readonly CellUse[] _uses;
    private readonly Cell[] _cells;
    private readonly double[] _values;
    private readonly WrittenTime[] _stamps;
    private readonly int _lead;
    private readonly bool _triesPlain;
    private readonly byte _separator;
    private readonly byte _mark;
    private bool _afterText;

    public RowReader(Sample sample, TableLayout layout, long expectedRows, FileSource source)
    {
        _layout = layout;
        _separator = (byte)layout.Block.Separator;
        _mark = layout.Style.Mark == layout.Block.Separator ? (byte)0 : (byte)layout.Style.Mark;
        _splitter = new CellSplitter(_separator);
        _otherLines = new OtherLines(sample, layout, source);
        _channels = [.. layout.Channels.Select(column => new ChannelCells(column, layout.Block.Rows, layout.Style, source))];
        _timeCells = layout.Axis is { Parts: null, Column.Kind: not CellKind.Stamp } numbered ? new ChannelCells(numbered.Column, layout.Block.Rows, layout.Style, source) : null;
        _uses = [.. layout.Columns.Select(UseOf)];
        _cells = new Cell[_uses.Length];
        _values = new double[_uses.Length];
        _stamps = new WrittenTime[_uses.Length];
        _lead = Math.Max(0, layout.Columns.FindIndex(column => column.Kind == CellKind.Number));
        _triesPlain = layout.Labels is null && layout.Channels.TrueForAll(column => column.UnitColumn < 0 && column.StatusColumns.Count == 0)
            && (layout.Axis is not null || layout.Columns[0].Kind != CellKind.Text);
        Clock = layout.Axis is { IsIndex: false } axis ? new RowClock(axis, source) : null;
        _span = source.Options is { From: null, To: null } ? null : new RowSpan(layout.Axis, Clock, source.Options.Interval ?? layout.Interval, source);
        Table = new TableBuilder(layout, _channels, expectedRows, source);
        Stacked = layout.Labels is { } labels ? new StackedChannels(layout, labels, Table, source) : null;
        _pending = new PendingRows(Skipped);
        _usual = new UsualValues(layout.Block);
    }

    public TableBuilder Table { get; }

    public StackedChannels? Stacked { get; }

    public RowClock? Clock { get; }

    public double LastTime { get; private set; }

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
            HoldOrSkip(reason, line, number);
            return;
        }

        _afterText = false;
        if (_pending.Rows.Count > 0)
        {
            TakePending();
        }

        double time = _layout.Axis is not { } axis ? 0
            : _timeCells is not null ? axis.Scale * (plain ? _values[axis.Column.Index] : _timeCells.Read(_cells[axis.Column.Index], null, number))
            : TimeOfStamps(axis, number);
        LastTime = time;
        if (_span is not null && !_span.Includes(time))
        {
            Skipped.Add(SkippedRows.OutsideSpan, number);
        }
        else if (Stacked is null)
        {
            if (!plain)
            {
                Convert(_channels, line, number);
            }

            Table.Add(time, _values);
        }
        else if (Stacked.Of(line, _splitter, number) is { } labelled)
        {
            Convert(labelled.Channels, line, number);
            Table.Add(labelled.Track, time, _values);
        }
        else
        {
            Skipped.Add(SkippedRows.OtherLabel, number);
        }
    }

    public void Skip(string reason, long number)
    {
        _pending.Drop();
        _afterText = true;
        Skipped.Add(reason, number);
    }

    public List<FileChannel> Finish()
    {
        _pending.Drop();
        return Stacked is null ? Table.Finish(Clock) : Stacked.Finish(Clock);
    }

    private double TimeOfStamps(TimeAxis axis, long number)
    {
        WrittenTime stamp = _stamps[(axis.TimeOfDay ?? axis.Column).Index] with { Date = _stamps[axis.Column.Index].Date };
        stamp = axis.Parts is null ? stamp : axis.Parts.Complete(stamp, _values);
        return Clock!.Seconds(stamp.Date, stamp, number);
    }

    private void HoldOrSkip(string reason, ReadOnlySpan<byte> line, long number)
    {
        bool mayBeRow = !_afterText && _layout.Axis is null && Stacked is null;
        if (reason == SkippedRows.Blank)
        {
            if (mayBeRow && !_layout.IsDoubleSpaced && (_uses.Length == 1 || (_separator != ' ' && line.Contains(_separator))))
            {
                _pending.Rows.Add((number, null));
            }
            else
            {
                Skipped.Add(reason, number);
            }
        }
        else if (mayBeRow && reason == SkippedRows.Text && _cells[_lead].Kind == CellKind.Text
            && _usual.IsSpoiledRow(new SampleRow(new SampleLine(line.ToArray(), number, true), 0, _splitter)))
        {
            _cells[_lead] = new Cell(CellKind.Missing);
            Convert(_channels, line, number);
            _pending.Rows.Add((number, (double[])_values.Clone()));
        }
        else
        {
            Skip(reason, number);
        }
    }

    private void TakePending()
    {
        double[] empty = [.. Enumerable.Repeat(double.NaN, _values.Length)];
        foreach ((long line, double[]? values) in _pending.Rows)
        {
            if (_span is not null && !_span.Includes(0))
            {
                Skipped.Add(SkippedRows.OutsideSpan, line);
                continue;
            }

            if (values is not null && UnreadableCells++ == 0)
            {
                FirstUnreadableLine = line;
            }

            Table.Add(0, values ?? empty);
        }

        _pending.Rows.Clear();
    }

    private CellUse UseOf(FileColumn column)
    {
        if (column == _layout.Axis?.Column || column == _layout.Axis?.TimeOfDay || _layout.Axis?.Parts?.Columns.Contains(column) == true)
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
        if (_layout.Axis?.Parts is { } parts)
        {
            foreach (FileColumn part in parts.Columns)
            {
                timed &= _cells[part.Index].Kind == CellKind.Number;
                _values[part.Index] = _cells[part.Index].Value;
            }
        }

        bool isData = _layout.Axis is not null ? timed : values > 0 && values >= words && !StartsWithLabel(line);
        string? reason = !isData || _cells[0].Kind == CellKind.Text ? _otherLines.Classify(line, number, values > 0 && !timed && words == 0)
            : HasWrongWidth(line) ? SkippedRows.WrongWidth
            : null;
        bool mayBeCut = !terminated && reason is null or SkippedRows.WrongWidth;
        return mayBeCut && _otherLines.IsCutShort(line) ? SkippedRows.CutShort : reason;
    }

    private bool StartsWithLabel(ReadOnlySpan<byte> line) =>
        _cells[_lead].Kind is CellKind.Text or CellKind.Stamp || (_lead > 0 && IsSummary(_splitter.Text(line, 0)));

    // A channel may well be called min or count.
    private bool IsSummary(string label) => OtherLines.IsSummary(label) && (_layout.Labels is null || _layout.Labels.Rows[label].Count() < 2);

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

    private void Convert(ChannelCells[] channels, ReadOnlySpan<byte> line, long number)
    {
        foreach (ChannelCells channel in channels)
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
