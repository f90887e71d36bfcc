using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>Finds units that the preamble lists, as in <c>Vertical Units,V,V</c>.</summary>
internal static class StatedUnits
{
    private const int SettingsBesideRows = 30;

    /// <summary>A unit for each column, or none at all.</summary>
    public static string[] Find(Sample sample, DataBlock block)
    {
        int[] numbers = [.. Enumerable.Range(0, block.Kinds.Length).Where(column => block.Kinds[column] == CellKind.Number)];
        foreach (SampleLine line in sample.Lines.Take(block.Start + (block.Margin > 0 ? SettingsBesideRows : 0)))
        {
            // The time column has no entry in such a list.
            string[] units = ListedIn(line.Text);
            int first = numbers.Length - units.Length;
            if (units.Length > 0 && first is 0 or 1 && Array.TrueForAll(units, UnitTable.IsKnown))
            {
                string[] cells = [.. Enumerable.Repeat("", block.Kinds.Length)];
                for (int i = 0; i < units.Length; i++)
                {
                    cells[numbers[first + i]] = units[i];
                }

                return cells;
            }
        }

        return [];
    }

    private static string[] ListedIn(string line)
    {
        string[] words = line.TrimStart('#', '%').Replace('"', ' ').Split([',', ';', '\t', ':', '='], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string key = words.Length == 0 ? "" : string.Concat(words[0].Where(char.IsLetter)).ToUpperInvariant();
        if (key is not ("VERTICALUNITS" or "VERTICALUNIT" or "VUNIT" or "YUNITS" or "YUNIT" or "UNITS" or "UNIT" or "EINHEIT"))
        {
            return [];
        }

        return [.. words.Skip(1).TakeWhile(word => !WrittenValue.Parse(word).IsValue).Where(word => !word.StartsWith("CH", StringComparison.Ordinal))];
    }
}
