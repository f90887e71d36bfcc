using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Forms;

/// <summary>A file of one line of readings, as a meter returns its memory.</summary>
internal static class SingleRow
{
    private const int FewestReadings = 3;

    // A comma comes last, since between the others it may be the decimal mark.
    private const string Separators = "\t; ,";

    /// <summary>The file's comments and then a line for each reading, or null if the file has another form.</summary>
    public static List<string>? Find(Sample sample, ReadOptions options)
    {
        if (!sample.IsWholeFile || options.Separator is not null
            || options.Header == true || sample.Lines.FindAll(line => line.HasContent) is not [var only])
        {
            return null;
        }

        foreach (char separator in Separators)
        {
            string[] cells = only.Text.Trim('"')
                .TrimEnd(separator)
                .Split(separator, separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.TrimEntries);
            if (cells.Length >= FewestReadings && Array.TrueForAll(cells, cell => cell.Length == 0 || WrittenValue.Parse(cell).IsValue))
            {
                return
                [
                    .. sample.Lines.Where(line => line.IsComment).Select(line => line.Text),
                    .. cells.Select(cell => cell.Length == 0 ? "NaN" : cell),
                ];
            }
        }

        return null;
    }
}
