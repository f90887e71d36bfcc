using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>A header of several rows, as data loggers write it: names first, then units, processing and the like.</summary>
internal sealed record TallHeader(string[] Names, string[] UnitCells, int Rows)
{
    public const int MostRows = 4;

    /// <summary>Takes the cells of the last lines above the table. The row of names is the first that names the time column.</summary>
    public static TallHeader? Find(List<string[]> above, DataBlock block)
    {
        int time = Math.Max(0, Array.IndexOf(block.Kinds, CellKind.Stamp));
        if (above.Count < 2 || block.Rows.Count == 0 || above[^1].Length < Math.Max(2, block.FilledWidth) || !IsNoName(above[^1][time]))
        {
            return null;
        }

        int other = above.FindLastIndex(
            row => row.Length != above[^1].Length || Array.Exists(row, cell => WrittenValue.Parse(cell).Kind == CellKind.Number));
        int top = above.FindIndex(
            other + 1, row => NamesTime(Header.SplitUnit(row[time]).Name) && row.Take(block.FilledWidth).All(cell => cell.Length > 0));
        if (top < 0 || top == above.Count - 1)
        {
            return null;
        }

        List<string[]> lower = above[(top + 1)..];
        string[] units = lower.Find(row => row.Skip(time + 1).Any(cell => UnitTable.IsKnown(Header.Unbracket(cell))))
            ?? (lower.Count > 1 ? lower[0] : []);
        return new TallHeader(above[top], units, above.Count - top);
    }

    private static bool NamesTime(string name) =>
        name.Length > 0 && Array.TrueForAll(name.Split(' ', '/', '&', '_'), ColumnNames.IsTimeWord);

    // Under the time column's name stands nothing, its unit or its format.
    private static bool IsNoName(string cell) =>
        cell is "" or "TS"
            || UnitTable.Seconds(Header.Unbracket(cell)) is not null
            || cell.Contains("hh:mm", StringComparison.OrdinalIgnoreCase);
}
