using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>Everything that the sample shows about the table: how it is cut, where it starts, and what its columns are.</summary>
internal sealed class TableLayout
{
    public TableLayout(Sample sample, FileSource source)
    {
        if (sample.Lines.TrueForAll(line => !line.HasContent))
        {
            throw source.Error(
                source.Options.Skip > 0 ? "nothing is left after --skip." : "holds no readings: it is empty, or has only comments.");
        }

        Block = SeparatorGuess.FindTable(sample, source);
        Header = new Header(sample, Block, source);
        Style = NumberStyle.Find(Block, source);
        Interval = source.Interval ?? StatedInterval.Find(sample, Block, Header);
        int width = Math.Max(
            Array.FindLastIndex(Block.Kinds, kind => kind != CellKind.Empty), Array.FindLastIndex(Header.Names, name => name.Length > 0))
            + 1;
        if (width > FileLimits.Columns)
        {
            throw source.Error($"has more than {FileLimits.Columns} columns, the limit. Readings must stand one row a line.");
        }

        for (int i = 0; i < width; i++)
        {
            Columns.Add(new FileColumn(i, Block, Header, Style));
        }

        TimeParts? parts = TimeParts.Find(Columns, Block, source.Options);
        RowLabels? labels = RowLabels.Find(Columns, Block, source);
        ReadOptions options =
            labels is null ? source.Options : source.Options with { Columns = [.. source.Options.Columns.Except(labels.Wanted)] };
        Channels = ColumnRoles.Assign(Columns, Block, source with { Options = options });
        if (Channels.Count == 0
            || (Block.Rows.Count == 0 && sample.Lines.Count(line => line.HasContent) > (Header.UnitCells.Length > 0 ? 2 : 1)))
        {
            throw source.Error($"no table of numbers was found in its first {sample.Lines.Count} lines. "
                + "If there is one, name its separator with --separator, or pass over what stands before it with --skip.");
        }

        Axis = TimeAxis.Find(Columns, parts, Block, source);
        bool isStacked = labels is not null && (labels.Rows.Count > 1 || labels.Wanted.Count > 0);
        Interleaved = !isStacked && Axis is { IsIndex: false } && Columns.Exists(column => TakesTurns(column, sample));
        Labels = Interleaved ? null : labels;
        IsDoubleSpaced =
            2 * Block.Rows.Skip(1).Count(row => CellSplitter.IsBlank(sample.Lines[row.Index - 1].Bytes)) >= Math.Max(1, Block.Rows.Count);
    }

    public DataBlock Block { get; }

    public Header Header { get; }

    public NumberStyle Style { get; }

    /// <summary>The interval that the preamble or the format states.</summary>
    public double? Interval { get; }

    public List<FileColumn> Columns { get; } = [];

    public List<FileColumn> Channels { get; }

    public TimeAxis? Axis { get; }

    /// <summary>Channels of different clocks share the rows, and an empty cell only means that it was another's turn.</summary>
    public bool Interleaved { get; }

    /// <summary>What tells the channels apart, if the file stacks them in rows.</summary>
    public RowLabels? Labels { get; }

    /// <summary>An empty line stands before most rows, and so means nothing.</summary>
    public bool IsDoubleSpaced { get; }

    private bool TakesTurns(FileColumn column, Sample sample)
    {
        if (column.Role is not (ColumnRole.Channel or ColumnRole.NotChosen))
        {
            return false;
        }

        // In a recording, a device may join only after the sample.
        return column.Kind == CellKind.Empty
            ? !sample.IsWholeFile && Columns[0].Kind == CellKind.Stamp && !Columns.Exists(other => other.Kind == CellKind.Text)
            : Block.Rows.Count >= 6 && Block.Rows.Count(row => row[column.Index].Kind == CellKind.Empty) >= 0.45 * Block.Rows.Count;
    }
}
