using Instrument.Core.Text;
using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Forms;

/// <summary>Logs in which each value follows its name, as in <c>V:1.23 T:23.1</c> or <c>V=1.23, T=23.1</c>.</summary>
internal sealed class NamedValues((string Tag, string Name)[] keys, bool stamped, bool takeTurns, FileSource source)
{
    private const int MostRemarks = 20;

    private readonly FieldSplitter _splitter = NamedLine.NewSplitter();
    private readonly HashSet<(string Tag, string Name)> _seen = [.. keys];
    private readonly string?[] _spare = new string?[keys.Length];

    // A tag is shown only where it tells two names apart.
    private readonly string[] _names =
        Array.ConvertAll(keys, key => keys.Count(other => other.Name == key.Name) > 1 ? $"{key.Tag} {key.Name}".Trim() : key.Name);

    public static LineForm? Find(Sample sample, FileSource source)
    {
        List<SampleLine> content = sample.Lines.FindAll(line => line.HasContent && HasDigit(StampedLines.Cut(line.Text).After));
        FieldSplitter splitter = NamedLine.NewSplitter();
        List<NamedLine> lines = [.. content.Select(line => NamedLine.Parse(line.Text, splitter)).OfType<NamedLine>()];

        // A name that stands only once belongs to a setting or a greeting.
        (string, string)[] keys =
            [.. lines.SelectMany(Keys).GroupBy(key => key).Where(group => group.Count() > 1).Select(group => group.Key)];
        HashSet<(string, string)> known = [.. keys];
        lines = lines.FindAll(line => known.Overlaps(Keys(line)));
        if (2 * lines.Count <= content.Count || 4 * lines.Count(line => line.ShowsNames) < lines.Count
            || lines.TrueForAll(line => line.MayBeLabelledRow))
        {
            return null;
        }

        if (lines.Find(line => line.IsJoined)?.Values.First() is { Key: { } name, Value.Cell: var cell })
        {
            source.Remarks.Add($"{FileSource.Quote(name + cell)} was read as the name {name} and the value {cell}. If the name ends in a "
                + "digit, put a separator after it.");
        }

        List<NamedLine> withStamps = lines.FindAll(line => line.Stamp.Length > 0);
        bool stamped = 2 * withStamps.Count > lines.Count;
        bool takeTurns = keys.Length > 1 && lines.TrueForAll(line => line.Values.Count == 1);
        ReadOptions options =
            source.Options with { Separator = '\t', Header = true, LabelColumn = takeTurns ? "label" : source.Options.LabelColumn };
        NamedValues form = new(keys, stamped, takeTurns, source);
        return new LineForm(options, form.Rewrite)
        {
            Names = (stamped ? StampedLines.Title(withStamps[0].Stamp) + "\t" : "")
                + (takeTurns ? "label\tvalue" : string.Join('\t', form._names)),
        };
    }

    private static bool HasDigit(string text) => text.AsSpan().ContainsAnyInRange('0', '9');

    private static IEnumerable<(string Tag, string Name)> Keys(NamedLine line) => line.Values.Keys.Select(name => (line.Tag, name));

    private string Rewrite(string text)
    {
        if (NamedLine.Parse(text, _splitter) is not { } line || !Keys(line).Any(keys.Contains) || (takeTurns && line.Values.Count > 1))
        {
            // A rule of dashes is as good as empty. The tail of a line whose start was lost must not pass for the first column.
            string other = FileSource.Printable(text);
            return !StampedLines.Cut(text).After.Any(char.IsLetterOrDigit) ? "" : WrittenValue.Parse(other).IsValue ? "text" : other;
        }

        if (_seen.Count < keys.Length + MostRemarks && Keys(line).FirstOrDefault(_seen.Add).Name is { } late)
        {
            source.Remarks.Add(
                $"The name {FileSource.Quote(late)} is rare or absent at the start of the file, and was left out. "
                + "Read from where it begins with --skip.");
        }

        string[] cells = [.. keys.Select((key, k) => key.Tag == line.Tag && line.Values.TryGetValue(key.Name, out NamedValue value)
            ? Cell(k, value)
            : "")];
        int only = Array.FindIndex(cells, cell => cell.Length > 0);
        return (stamped ? line.Stamp + "\t" : "") + (takeTurns ? $"{_names[only]}\t{cells[only]}" : string.Join('\t', cells));
    }

    private string Cell(int key, NamedValue value)
    {
        if (_spare[key] is null && HasDigit(value.Spare))
        {
            source.Remarks.Add($"The text {FileSource.Quote(value.Spare)} after {FileSource.Quote(_names[key])} holds a number, "
                + "and was left out. Give that number a name of its own to read it.");
        }

        string first = value.Spare.Length == 0 ? "" : _spare[key] ??= value.Spare;
        return WrittenUnit.LookScaled(first, value.Spare) || UnitTable.DifferInPrefix(first, value.Spare)
            ? throw source.Error(
                $"{FileSource.Quote(_names[key])} is in both {FileSource.Quote(first)} and {FileSource.Quote(value.Spare)}, "
                + "which cannot be converted. Save it in one unit.")
            : value.Cell;
    }
}
