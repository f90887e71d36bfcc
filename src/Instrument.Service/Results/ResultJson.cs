using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Instrument.Service.Results;

/// <summary>The one JSON style of commands, routes and topics.</summary>
internal static class ResultJson
{
    /// <summary>Camel case, units such as µV left readable, and no NaN. Not for embedding in HTML.</summary>
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new FiniteDoubleConverter());
        return options;
    }

    /// <summary>Writes one document and a line end to standard output.</summary>
    public static void Print<T>(T document) => Print(writer => JsonSerializer.Serialize(writer, document, Options));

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
