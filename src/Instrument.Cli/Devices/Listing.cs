using System.CommandLine;
using System.Text.Json;
using Instrument.Cli.Results;

namespace Instrument.Cli.Devices;

/// <summary>Lists as aligned columns that survive a pipe, or as JSON.</summary>
internal static class Listing
{
    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON document." };

    public static void PrintJson(object document) => Console.WriteLine(JsonSerializer.Serialize(document, JsonSerializerOptions.Web));

    public static void Print(IReadOnlyList<string[]> rows)
    {
        foreach (string[] row in rows)
        {
            Console.WriteLine(string.Join("  ", row.Select((cell, column) => ResultPrinter.Safe(cell).PadRight(rows.Max(other => other[column].Length)))).TrimEnd());
        }
    }
}
