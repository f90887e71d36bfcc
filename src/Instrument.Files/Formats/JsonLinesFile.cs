using System.Text.Json;
using Instrument.Core.Text;
using Instrument.Files.Lines;

namespace Instrument.Files.Formats;

/// <summary>JSON Lines: one object a line. Nested keys are joined with dots, and items of lists are numbered.</summary>
internal static class JsonLinesFile
{
    private const int LinesThatShowKeys = 1000;
    private const int ValuesThatShowKeys = 200_000;
    private const int MostRemarks = 20;

    public static MeasurementTable Read(LineReader lines, FileSource source) =>
        ConvertedTable.Read(
            "JSON Lines", Lines(lines, source), source with { FirstLine = 0, Options = source.Options with { Header = true, Skip = 0 } });

    private static IEnumerable<string> Lines(LineReader lines, FileSource source)
    {
        List<Dictionary<string, string?>?> head = [];
        for (int values = 0; head.Count < LinesThatShowKeys && values < ValuesThatShowKeys
            && TryRead(lines, source, out Dictionary<string, string?>? held);)
        {
            head.Add(held);
            values += held?.Count ?? 0;
        }

        string[] keys = [.. head.OfType<Dictionary<string, string?>>().SelectMany(held => held.Keys).Distinct()];
        if (keys.Length == 0 || 2 * head.Count(held => held is null) > head.Count)
        {
            throw source.Error(
                "is not JSON Lines, in which each line is one whole object. Write one object a line, or export the readings as CSV.");
        }

        yield return ConvertedTable.Line(keys);
        foreach (Dictionary<string, string?>? held in head)
        {
            yield return Line(held, keys);
        }

        HashSet<string> known = [.. keys];
        while (TryRead(lines, source, out Dictionary<string, string?>? row))
        {
            if (known.Count < keys.Length + MostRemarks && row?.Keys.FirstOrDefault(known.Add) is { } late)
            {
                source.Remarks.Add(
                    $"The key {FileSource.Quote(late)} first stands on line {lines.Number} and was left out. "
                    + $"Read from there with --skip {lines.Number - 1}.");
            }

            yield return Line(row, keys);
        }
    }

    public static string Line(Dictionary<string, string?>? row, string[] keys) =>
        row is null ? "not JSON"
        : row.Count == 0 ? ""
        : ConvertedTable.Line(keys.Select(key => row.TryGetValue(key, out string? value) ? value ?? "null" : null));

    // The row is null for a line that is not JSON, and empty for a blank or skipped one.
    private static bool TryRead(LineReader lines, FileSource source, out Dictionary<string, string?>? row)
    {
        row = [];
        if (!lines.TryRead(out ReadOnlySpan<byte> line))
        {
            return false;
        }

        line = CellSplitter.Trim(line);
        if (line.IsEmpty || lines.Number <= source.Options.Skip)
        {
            return true;
        }

        string text = JsonFile.Standard(TextDecoding.Decode(line).TrimEnd(','));
        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            Flatten(document.RootElement, "", row);

            // A list of objects is a whole table on one line, not a row.
            row = text.StartsWith('[') && text.Contains('{', StringComparison.Ordinal) ? null : row;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            row = null;
        }

        return true;
    }

    public static void Flatten(JsonElement element, string key, Dictionary<string, string?> row)
    {
        string prefix = key.Length == 0 ? "" : key + ".";
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty property in element.EnumerateObject())
            {
                Flatten(property.Value, prefix + property.Name, row);
            }
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            int number = 0;
            foreach (JsonElement item in element.EnumerateArray())
            {
                Flatten(item, $"{prefix}{++number}", row);
            }
        }
        else
        {
            row[key] = element.ValueKind is JsonValueKind.String or JsonValueKind.Null ? element.GetString() : element.GetRawText();
        }
    }
}
