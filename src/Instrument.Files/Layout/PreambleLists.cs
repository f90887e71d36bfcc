using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>
/// Finds the channels' names or units on a line of the preamble that says what it lists, as in <c>Vertical Units,V,V</c>.
/// </summary>
internal static class PreambleLists
{
    private const int SettingsBesideRows = 30;

    private static readonly string[] UnitKeys = ["VERTICALUNITS", "VERTICALUNIT", "VUNIT", "YUNITS", "YUNIT", "UNITS", "UNIT", "EINHEIT"];
    private static readonly string[] NameKeys = ["TAG", "CHANNELNAME", "CHANNELNAMES", "SOURCE", "CH", "CHANNEL", "CHANNELS", "KANAL"];

    /// <summary>A unit for each column, or none at all.</summary>
    public static string[] Units(Sample sample, DataBlock block) =>
        Find(sample, block, UnitKeys, word => !word.StartsWith("CH", StringComparison.Ordinal))
            .FirstOrDefault(cells => cells.Any(cell => WrittenUnit.Known(cell) is not null), []);

    /// <summary>A name for each column but the time, or none at all.</summary>
    public static string[] Names(Sample sample, DataBlock block)
    {
        string[] names = Find(sample, block, NameKeys, _ => true)
            .FirstOrDefault(cells => Numbers(block).Skip(1).All(column => cells[column].Length > 0)
                && cells.Any(cell => cell.Length > 0), []);

        // A recorder gives each channel a minimum and a maximum.
        bool repeat = names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1);
        return repeat && Find(sample, block, ["KIND"], _ => true).FirstOrDefault() is { } kinds
            ? [.. names.Zip(kinds, (name, kind) => $"{name} {kind}".Trim())]
            : names;
    }

    private static int[] Numbers(DataBlock block) =>
        [.. Enumerable.Range(0, block.Kinds.Length).Where(column => block.Kinds[column] == CellKind.Number)];

    private static IEnumerable<string[]> Find(Sample sample, DataBlock block, string[] keys, Func<string, bool> isEntry)
    {
        int[] numbers = Numbers(block);
        foreach (SampleLine line in sample.Lines.Take(block.Start + (block.Margin > 0 ? SettingsBesideRows : 0)))
        {
            string[] words = line.Text.TrimStart('#', '%').Replace('"', ' ')
                .Split([',', ';', '\t', ':', '='], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (words.Length < 2 || !keys.Contains(string.Concat(words[0].Where(char.IsLetter)).ToUpperInvariant()))
            {
                continue;
            }

            // Where the key stands over the time stamps, each entry stands over its column, and an empty one keeps its place.
            string[] cells = new CellSplitter((byte)block.Separator).Texts(line.Bytes);
            if (block.Kinds is [CellKind.Stamp, ..] && cells.Length >= block.FilledWidth && cells[0] == words[0]
                && !line.Text.Contains(':', StringComparison.Ordinal))
            {
                yield return ["", .. cells[1..]];
                continue;
            }

            // Otherwise it is a list, in which the time column has no entry.
            string[] entries = [.. words.Skip(1).TakeWhile(word => !WrittenValue.Parse(word).IsValue).Where(isEntry)];
            int first = numbers.Length - entries.Length;
            if (entries.Length > 0 && first is 0 or 1)
            {
                yield return [.. Enumerable.Range(0, block.Kinds.Length)
                    .Select(column => entries.ElementAtOrDefault(Array.IndexOf(numbers, column) - first) ?? "")];
            }
        }
    }
}
