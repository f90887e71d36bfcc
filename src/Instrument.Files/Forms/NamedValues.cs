using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Forms;

/// <summary>Logs in which each value follows its name, as in <c>V:1.23 T:23.1</c> or <c>V=1.23, T=23.1</c>.</summary>
internal sealed class NamedValues(string[] names, bool stamped, bool takeTurns, FileSource source)
{
    private const int MostRemarks = 20;

    private readonly HashSet<string> _seen = [.. names];

    public static LineForm? Find(Sample sample, FileSource source)
    {
        List<SampleLine> content = sample.Lines.FindAll(line => line.HasContent && line.Bytes.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9'));
        List<NamedLine> lines = [.. content.Where(line => line.Bytes.AsSpan().ContainsAny((byte)':', (byte)'=')).Select(line => NamedLine.Parse(line.Text)).OfType<NamedLine>()];

        // A name that stands only once belongs to a setting or a greeting.
        string[] names = [.. lines.SelectMany(line => line.Values.Keys).GroupBy(name => name).Where(group => group.Count() > 1).Select(group => group.Key)];
        HashSet<string> known = [.. names];
        lines = lines.FindAll(line => known.Overlaps(line.Values.Keys));
        if (2 * lines.Count <= content.Count)
        {
            return null;
        }

        bool stamped = 2 * lines.Count(line => line.Stamp.Length > 0) > lines.Count;
        bool takeTurns = names.Length > 1 && lines.TrueForAll(line => line.Values.Count == 1);
        ReadOptions options = source.Options with { Separator = '\t', Header = true, LabelColumn = takeTurns ? "label" : source.Options.LabelColumn };
        return new LineForm(options, new NamedValues(names, stamped, takeTurns, source).Rewrite)
        {
            Names = (stamped ? "time\t" : "") + (takeTurns ? "label\tvalue" : string.Join('\t', names)),
        };
    }

    private string Rewrite(string text)
    {
        if (NamedLine.Parse(text) is not { } line || !Array.Exists(names, line.Values.ContainsKey) || (takeTurns && line.Values.Count > 1))
        {
            // The tail of a line whose start was lost must not pass for the first column.
            string other = FileSource.Printable(text);
            return WrittenValue.Parse(other).IsValue ? "text" : other;
        }

        if (_seen.Count < names.Length + MostRemarks && line.Values.Keys.FirstOrDefault(_seen.Add) is { } late)
        {
            source.Remarks.Add($"The name {FileSource.Quote(late)} is rare or absent at the start of the file, and was left out. Read from where it begins with --skip.");
        }

        IEnumerable<string> cells = takeTurns
            ? line.Values.Select(pair => $"{pair.Key}\t{pair.Value}")
            : names.Select(name => line.Values.GetValueOrDefault(name, ""));
        return (stamped ? line.Stamp + "\t" : "") + string.Join('\t', cells);
    }
}
