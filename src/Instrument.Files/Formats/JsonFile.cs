using System.Text;
using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Text;
using Instrument.Files.Lines;

namespace Instrument.Files.Formats;

/// <summary>One JSON document. Its longest list gives the rows; other lists of that length stand beside it as columns.</summary>
internal static class JsonFile
{
    private static readonly JsonDocumentOptions Tolerant = new() { AllowTrailingCommas = true };

    /// <summary>Whether a file begins as one document, and not as JSON Lines or as a log with stamps in brackets.</summary>
    public static bool Begins(ReadOnlySpan<byte> head, bool isWholeFile)
    {
        head = CellSplitter.Trim(head);
        bool isObject =
            head is [(byte)'{', (byte)'\r' or (byte)'\n', ..] || (isWholeFile && head is [(byte)'{', ..] && head.Contains((byte)'['));
        if (!isObject && head is not [(byte)'[', ..])
        {
            return false;
        }

        // The head may end inside a word that JSON does not have.
        byte[] bytes = Encoding.UTF8.GetBytes(Standard(Encoding.UTF8.GetString(head)));
        Utf8JsonReader reader = new(bytes, isFinalBlock: false, new JsonReaderState(new JsonReaderOptions { AllowTrailingCommas = true }));
        try
        {
            bool more = true;
            while (more && (isWholeFile || reader.BytesConsumed < bytes.Length / 2))
            {
                more = reader.Read();
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public static MeasurementTable Read(Stream stream, FileSource source)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(Standard(ReadText(stream, source)), Tolerant);
            List<NamedList> lists = [.. ListsIn(document.RootElement, "")];
            int length = lists.Count == 0 ? 0 : lists.Max(list => list.Items.Length);
            lists = length > 0 ? lists.FindAll(list => list.Items.Length == length) : throw source.Error("holds no list of readings.");
            IEnumerable<Dictionary<string, string?>> rows = Enumerable.Range(0, length).Select(index => Row(lists, index));
            string[] keys = [.. rows.SelectMany(row => row.Keys).Distinct().Take(FileLimits.Columns + 1)];
            bool named = Array.Exists(keys, key => !key.All(char.IsAsciiDigit));
            IEnumerable<string> lines = rows.Select(row => JsonLinesFile.Line(row, keys));
            source = source with { FirstLine = named ? 0 : 1, Options = source.Options with { Header = named, Skip = 0 } };
            return ConvertedTable.Read("JSON", named ? lines.Prepend(ConvertedTable.Line(keys)) : lines, source);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            long line = ((error as JsonException)?.LineNumber ?? 0) + 1;
            throw new InputException($"{source.Name}:{line}: is not valid JSON from here on: it may be damaged or cut short.", error);
        }
    }

    /// <summary>Python writes NaN and Infinity, which JSON does not have.</summary>
    public static string Standard(string text) =>
        text.Replace("NaN", "null", StringComparison.Ordinal).Replace("Infinity", "9.9E37", StringComparison.Ordinal);

    private static string ReadText(Stream stream, FileSource source)
    {
        using MemoryStream bytes = new();
        byte[] block = new byte[65536];
        int count;
        while ((count = stream.Read(block, 0, block.Length)) > 0)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > FileLimits.JsonBytes)
            {
                throw source.Error(
                    $"is larger than {FileLimits.JsonBytes >> 20} MiB, the limit for one JSON document. Write one object a line, or CSV.");
            }
        }

        return TextDecoding.DecodeFile(bytes.ToArray());
    }

    private static IEnumerable<NamedList> ListsIn(JsonElement element, string key)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            yield return new NamedList(key, [.. element.EnumerateArray()]);
        }
        else if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (NamedList list in
                element.EnumerateObject()
                    .SelectMany(property => ListsIn(property.Value, key.Length == 0 ? property.Name : $"{key}.{property.Name}")))
            {
                yield return list;
            }
        }
    }

    private static Dictionary<string, string?> Row(List<NamedList> lists, int index)
    {
        Dictionary<string, string?> row = [];
        foreach (NamedList list in lists)
        {
            bool namesItself = lists.Count == 1 && (list.Items[0].ValueKind is JsonValueKind.Object or JsonValueKind.Array);
            JsonLinesFile.Flatten(list.Items[index], namesItself ? "" : list.Key, row);
        }

        return row;
    }

    private sealed record NamedList(string Key, JsonElement[] Items);
}
