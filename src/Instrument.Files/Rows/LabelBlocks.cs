using System.Runtime.InteropServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Lines;

namespace Instrument.Files.Rows;

/// <summary>
/// Watches for a column that divides the rows into blocks. Under a name such as <c>run</c> or <c>pos</c> the blocks may be
/// channels listed one after the other, or phases of one, and only the user can tell.
/// </summary>
internal sealed class LabelBlocks(TableLayout layout, FileSource source)
{
    private const int FewestRows = 3;

    // Only columns beside a channel: their rows are never plain, so watching them does not slow the plain ones.
    private readonly List<Runs> _texts =
    [
        .. Candidates(layout, source)
        .Where(column => layout.Channels.Exists(channel => channel.StatusColumns.Contains(column.Index)))
        .Select(column => new Runs(column)),
    ];

    /// <summary>Takes the line last split.</summary>
    public void Add(ReadOnlySpan<byte> line, CellSplitter splitter)
    {
        foreach (Runs runs in _texts)
        {
            runs.Add(splitter.Bytes(line, runs.Column.Index), 1);
        }
    }

    public void Remark(List<FileChannel> channels)
    {
        // Whole numbers in blocks may also be coarse readings, so they must show more.
        Runs? found = _texts.Find(runs => runs.AreBlocks && (runs.AreAlike || runs.EachStandsOnce))
            ?? Candidates(layout, source).Where(CouldNumberBlocks).Select(column => RunsOfNumbers(column, channels))
                .FirstOrDefault(runs => runs.AreBlocks && (runs.AreAlike || (runs.EachStandsOnce && channels[0].Timing.BackwardSteps > 0)));
        if (found is not null)
        {
            source.Remarks.Add(
                $"The rows stand in {found.Count} blocks by their label in {FileSource.Quote(found.Column.Name)}, "
                + "and were read as one series. "
                + $"If each label is a channel of its own, add --label-column {found.Column.Index + 1}.");
        }
    }

    private static List<FileColumn> Candidates(TableLayout layout, FileSource source) =>
        layout.Labels is not null || source.Options.LabelColumn is not null ? []
        : layout.Columns.FindAll(
            column =>
                column.Role != ColumnRole.Time && (!ColumnNames.SuggestsStatus(column.Name) || ColumnNames.SuggestsLabel(column.Name)));

    private static Runs RunsOfNumbers(FileColumn column, List<FileChannel> channels)
    {
        Runs runs = new(column);

        // Of a column that was not taken, only the sample is known.
        ReadOnlySpan<double> values = channels.Find(channel => channel.Name == column.Name) is { Sink: null } taken
            ? taken.Readings.Span
            : CollectionsMarshal.AsSpan(column.Values);
        for (int length; !values.IsEmpty && runs.IsOpen; values = values[length..])
        {
            length = MemoryMarshal.Cast<double, long>(values).IndexOfAnyExcept(
                BitConverter.DoubleToInt64Bits(values[0])) is >= 0 and var end
                ? end
                : values.Length;
            if (!double.IsNaN(values[0]))
            {
                runs.Add(MemoryMarshal.AsBytes(values[..1]), length);
            }
        }

        return runs;
    }

    private bool CouldNumberBlocks(FileColumn column) => column is { Kind: CellKind.Number, Unit: null, CellUnit: null, Values.Count: > 1 }
        && column.Values[0] == column.Values[1]
        && column.Values.TrueForAll(double.IsInteger)
        && layout.Channels.Exists(other => other != column);

    private sealed class Runs(FileColumn column)
    {
        private readonly List<(byte[] Label, long Rows)> _runs = [];

        public FileColumn Column => column;

        public int Count => _runs.Count;

        /// <summary>Each run so far could be a block: it is not too short, and its label is no status.</summary>
        public bool IsOpen { get; private set; } = true;

        public bool AreBlocks => IsOpen && Count > 1 && _runs[^1].Rows >= FewestRows;

        /// <summary>All have one length, but for a last one that was stopped early.</summary>
        public bool AreAlike =>
            _runs.Count(run => run.Rows == _runs[0].Rows) >= Math.Max(2, Count - (_runs[^1].Rows < _runs[0].Rows ? 1 : 0));

        public bool EachStandsOnce => _runs.DistinctBy(run => Convert.ToHexString(run.Label)).Count() == Count;

        public void Add(ReadOnlySpan<byte> label, long rows)
        {
            if (Count > 0 && label.SequenceEqual(_runs[^1].Label))
            {
                _runs[^1] = (_runs[^1].Label, _runs[^1].Rows + rows);
            }
            else if (IsOpen &= !label.IsEmpty && !WrittenValue.SaysOverload(label)
                && (Count == 0 || (_runs[^1].Rows >= FewestRows && Count < FileLimits.Labels)))
            {
                _runs.Add((label.ToArray(), rows));
            }
        }
    }
}
