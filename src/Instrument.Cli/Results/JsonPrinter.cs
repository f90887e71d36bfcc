using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Instrument.Core.Json;

namespace Instrument.Cli.Results;

/// <summary>What <c>--json</c> prints.</summary>
internal static class JsonPrinter
{
    /// <summary>Writes one document and a line end to standard output.</summary>
    public static void Print<T>(T document) => Print(writer => JsonSerializer.Serialize(writer, document, JsonStyle.Options));

    /// <summary>The same through generated code, for a document that holds no NaN.</summary>
    public static void Print<T>(T document, JsonTypeInfo<T> generated) => Print(writer => generated.SerializeHandler!(writer, document));

    private static void Print(Action<Utf8JsonWriter> write)
    {
        using Stream output = Console.OpenStandardOutput();
        using (Utf8JsonWriter writer = new(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(writer);
        }

        output.WriteByte((byte)'\n');
    }
}
