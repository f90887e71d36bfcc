using System.Runtime.CompilerServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Lines;
using Instrument.Files.Time;

namespace Instrument.Files.Rows;

/// <summary>
/// Reads the lines of the table one by one. Each becomes a row, is counted as skipped, or stops the reading with its number.
/// </summary>
internal sealed class RowReader
{
    // The lines of this many last rows are remembered: a power of two, and more than a summary has.
    private const int Remembered = 16;

    private readonly TableLayout _layout;
    private readonly RowCells _row;
    private readonly LabelBlocks _blocks;
    private readonly StackedChannels? _stacked;
    private readonly RowSpan? _span;
    private readonly ChannelCells[] _channels;
    private readonly long[] _lines = new long[Remembered];
    private readonly bool _triesPlain;
    private readonly bool _holdsOnlyNumbers;
    private readonly byte _separator;
    private readonly byte _mark;

    // In a file without time, an empty row (no values) or one with a spoiled first cell keeps its slot, but only between two rows of
    // readings.
    private readonly List<(long Line, double[]? Values)> _pending = [];
    private Interruption _interruption;
    private (long Rows, long After, long Lines) _appendix = (-1, 0, 0);

    public RowReader(Sample sample, TableLayout layout, long expectedRows, FileSource source)
    {
        _layout = layout;
        _separator = (byte)layout.Block.Separator;
        _mark = layout.Style.Mark == layout.Block.Separator ? (byte)0 : (byte)layout.Style.Mark;
        _row = new RowCells(sample, layout, source);
        _blocks = new LabelBlocks(layout, source);
        _channels = [.. layout.Channels.Select(column => new ChannelCells(column, layout.Block.Rows, layout.Style, source))];
        _triesPlain =
            layout.Labels is null && layout.Channels.TrueForAll(column => column.UnitColumn < 0 && column.StatusColumns.Count == 0)
            && (layout.Axis is not null || layout.Columns[0].Kind != CellKind.Text);
        Clock = layout.Axis is { IsIndex: false } axis ? new RowClock(axis, source) : null;
        _span = source.Options is { From: null, To: null }
            ? null
            : new RowSpan(layout.Axis, Clock, source.Options.Interval ?? layout.Interval, source);
        _holdsOnlyNumbers = _triesPlain && _span is null && (layout.Axis is null || _row.TimeCells is not null)
            && Array.TrueForAll(_row.Uses, use => use is CellUse.Number or CellUse.NumberOrEmpty);
        Table = new TableBuilder(layout, _channels, expectedRows, source);
        _stacked = layout.Labels is { } labels ? new StackedChannels(layout, labels, Table, source) : null;
    }

    private enum Interruption
    {
        None,
        PendingRows,
        Text,
    }

    public TableBuilder Table { get; }

    public RowClock? Clock { get; }

    public double LastTime { get; private set; }

    public SkippedRows Skipped { get; } = new();

    /// <summary>The unread lines after the last row, if an empty line parts them from it.</summary>
    public (long After, long Lines) Appendix => _appendix.Rows == Table.Rows ? (_appendix.After, _appendix.Lines) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(ReadOnlySpan<byte> line, long number, bool terminated)
    {
        (RowCells row, double[] values) = (_row, _row.Values);
        bool plain = terminated && _triesPlain && PlainRow.TryRead(line, _separator, _mark, row.Uses, values, row.Stamps);
        if (!plain && row.Examine(line, number, terminated) is { } reason)
        {
            HoldOrSkip(reason, line, number);
            return;
        }

        if (_interruption != Interruption.None)
        {
            Resume();
        }

        double time = _layout.Axis is not { } axis ? 0
            : row.TimeCells is null ? TimeOfStamps(axis, number)
            : axis.Scale * (plain ? values[axis.Column.Index] : row.ReadTime(number));
        LastTime = time;
        if (_span is not null && !_span.Includes(time))
        {
            Skipped.Add(SkippedRows.OutsideSpan, number);
        }
        else if (_stacked is null)
        {
            if (!plain)
            {
                row.Convert(_channels, line, number);
                _blocks.Add(line, row.Splitter);
            }

            Add(time, values, number);
        }
        else if (_stacked.Of(line, row.Splitter, number) is { } labelled)
        {
            row.Convert(labelled.Channels, line, number);
            Table.Add(labelled.Track, time, values);
        }
        else
        {
            Skipped.Add(SkippedRows.OtherLabel, number);
        }
    }

    /// <summary>Takes as many rows of nothing but numbers as lie ahead, without first cutting them into lines.</summary>
    public void ReadNumbers(LineReader lines)
    {
        if (_holdsOnlyNumbers && _interruption == Interruption.None)
        {
            ReadNumberRows(lines);
        }
    }

    public void Skip(string reason, long number)
    {
        DropPending();
        _interruption = Interruption.Text;
        Skipped.Add(reason, number);
    }

    /// <summary>The line of one of the last few rows; 1 is the very last.</summary>
    public long LineFromEnd(int place) => _lines[(Table.Rows - place) & (Remembered - 1)];

    public List<FileChannel> Finish()
    {
        DropPending();
        _row.RemarkOnUnreadable();
        List<FileChannel> channels = _stacked is null ? Table.Finish(Clock) : _stacked.Finish(Clock);
        _blocks.Remark(channels);
        return channels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ReadNumberRows(LineReader lines)
    {
        ReadOnlySpan<byte> text = lines.Ahead;
        (double[] values, int bytes, int rows) = (_row.Values, 0, 0);
        for (; PlainRow.ReadNumbers(text[bytes..], _separator, _mark, values) is > 0 and int length; rows++, bytes += length)
        {
            LastTime = _layout.Axis is { } axis ? axis.Scale * values[axis.Column.Index] : 0;
            Add(LastTime, values, lines.NextNumber + rows);
        }

        lines.Pass(bytes, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(double time, double[] values, long line)
    {
        _lines[Table.Rows & (Remembered - 1)] = line;
        Table.Add(time, values);
    }

    private double TimeOfStamps(TimeAxis axis, long number)
    {
        WrittenTime stamp = _row.Stamps[(axis.TimeOfDay ?? axis.Column).Index] with { Date = _row.Stamps[axis.Column.Index].Date };
        stamp = axis.Parts is null ? stamp : axis.Parts.Complete(stamp, _row.Values);
        return Clock!.Seconds(stamp, number);
    }

    private void HoldOrSkip(string reason, ReadOnlySpan<byte> line, long number)
    {
        if (_appendix.Rows == Table.Rows)
        {
            _appendix.Lines += SkippedRows.MayBeReadings(reason) ? 1 : 0;
        }
        else if (reason == SkippedRows.Blank && Table.Rows > 0 && !_layout.IsDoubleSpaced && _interruption != Interruption.Text)
        {
            _appendix = (Table.Rows, number, 0);
        }

        bool mayBeRow = _interruption != Interruption.Text && _layout.Axis is null && _stacked is null;
        if (reason == SkippedRows.Blank)
        {
            if (mayBeRow && !_layout.IsDoubleSpaced && (_layout.Columns.Count == 1 || (_separator != ' ' && line.Contains(_separator))))
            {
                Hold(number, null);
            }
            else
            {
                Skipped.Add(reason, number);
            }
        }
        else if (mayBeRow && reason == SkippedRows.Text && _row.TryConvertSpoiled(_channels, line, number))
        {
            Hold(number, (double[])_row.Values.Clone());
        }
        else
        {
            Skip(reason, number);
        }
    }

    private void Hold(long line, double[]? values)
    {
        _pending.Add((line, values));
        _interruption = Interruption.PendingRows;
    }

    private void Resume()
    {
        foreach ((long line, double[]? values) in _pending)
        {
            if (_span is not null && !_span.Includes(0))
            {
                Skipped.Add(SkippedRows.OutsideSpan, line);
                continue;
            }

            if (values is not null)
            {
                _row.CountUnreadable(line);
            }

            Add(0, values ?? [.. Enumerable.Repeat(double.NaN, _layout.Columns.Count)], line);
        }

        _pending.Clear();
        _interruption = Interruption.None;
    }

    private void DropPending()
    {
        _pending.ForEach(row => Skipped.Add(row.Values is null ? SkippedRows.Blank : SkippedRows.Text, row.Line));
        _pending.Clear();
    }
}
