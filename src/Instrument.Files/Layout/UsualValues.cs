using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>The range of each column in the sample, which tells a row with one spoiled cell from a setting or a line of names.</summary>
internal sealed class UsualValues(DataBlock block)
{
    private readonly Dictionary<int, (double Low, double High, bool Whole)> _ranges = [];

    public bool IsSpoiledRow(SampleRow row)
    {
        int[] numbers =
        [
            .. Enumerable.Range(0, block.Kinds.Length)
            .Where(column => block.Kinds[column] == CellKind.Number && row[column].Kind == CellKind.Number),
        ];
        return numbers.Length > 0 && row.Cells.Length == block.Kinds.Length && !OtherLines.IsSummary(row.Text(0))
            && numbers.Length + 1 >= block.Kinds.Count(kind => kind == CellKind.Number)
            && Array.TrueForAll(numbers, column => IsUsual(row[column], column));
    }

    /// <summary>In a table of one column, a line such as <c>about 9.9</c>.</summary>
    public bool IsWordyReading(SampleRow row) => block.Kinds.Length == 1
        && row.Line.Text.Split(' ')
            .Select(WrittenValue.Parse)
            .Any(cell => cell is { Kind: CellKind.Number, Mark: not '\0' } && IsUsual(cell, 0));

    private bool IsUsual(Cell cell, int column)
    {
        if (!_ranges.TryGetValue(column, out (double Low, double High, bool Whole) range))
        {
            Cell[] cells =
            [
                .. block.Rows.Select(row => row[column])
                .Where(other => other.Kind == CellKind.Number && !MeterCodes.IsCode(other.Value))
                .DefaultIfEmpty(),
            ];
            _ranges[column] = range = (cells.Min(other => other.Value), cells.Max(other => other.Value),
                2 * cells.Count(other => other.Mark == '\0') > cells.Length);
        }

        // Whole numbers above readings with fractions are the channels' numbers.
        double margin = range.High - range.Low + (0.01 * Math.Abs(range.High));
        return (range.Whole || cell.Mark != '\0') && cell.Value >= range.Low - margin && cell.Value <= range.High + margin;
    }
}
