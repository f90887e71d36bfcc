using System.Text.Json;
using Instrument.Core.Json;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>An answer that comes bit by bit, as one JSON document a line.</summary>
internal static class JsonLines
{
    private static readonly JsonSerializerOptions OneLine = new(JsonStyle.Options) { WriteIndented = false };

    public static Task SendAsync(HttpResponse response, object line, CancellationToken left)
    {
        if (!response.HasStarted)
        {
            response.ContentType = "application/x-ndjson";
        }

        return response.WriteAsync($"{JsonSerializer.Serialize(line, OneLine)}\n", left);
    }
}
