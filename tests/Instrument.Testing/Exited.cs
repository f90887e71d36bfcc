using System.Text.Json;
using Xunit;

namespace Instrument.Testing;

/// <summary>What a finished program left behind.</summary>
public sealed record Exited(int Code, string Output, string Error)
{
    /// <summary>Standard output as one JSON document, from a program that must have ended with this code.</summary>
    public JsonElement Json(int expectedCode = 0)
    {
        Assert.True(Code == expectedCode, $"Exit code {Code}: {Error}");
        return JsonSerializer.Deserialize<JsonElement>(Output);
    }

    public JsonElement Channel(int index = 0) => Json().GetProperty("channels")[index];
}
