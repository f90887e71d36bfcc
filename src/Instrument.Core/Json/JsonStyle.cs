using System.Text.Encodings.Web;
using System.Text.Json;

namespace Instrument.Core.Json;

/// <summary>The one JSON style of commands, routes and topics.</summary>
public static class JsonStyle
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
}
