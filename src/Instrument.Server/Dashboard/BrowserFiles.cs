using System.Collections.Concurrent;
using Instrument.Core.Text;
using Instrument.Reports.Pages;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Instrument.Server.Dashboard;

/// <summary>The browser code and Plotly, which are embedded in the program.</summary>
internal static class BrowserFiles
{
    private static readonly ConcurrentDictionary<string, (byte[] Bytes, EntityTagHeaderValue Tag)> Loaded = new();

    /// <summary>A browser keeps the file, and asks each time whether the program has a newer one.</summary>
    public static IResult Serve(string name, HttpResponse response)
    {
        if (Find(name) is not { } file)
        {
            return TypedResults.NotFound();
        }

        response.Headers.CacheControl = "private, no-cache";
        return TypedResults.Bytes(file.Bytes, TypeOf(name), entityTag: file.Tag);
    }

    private static (byte[] Bytes, EntityTagHeaderValue Tag)? Find(string name)
    {
        // Reports carry the figures' code and Plotly.
        using Stream? resource = typeof(BrowserFiles).Assembly.GetManifestResourceStream($"browser/{name}")
            ?? typeof(Page).Assembly.GetManifestResourceStream($"browser/{name}");
        return resource is null ? null : Loaded.GetOrAdd(name.ToUpperInvariant(), _ => Load(resource));
    }

    private static (byte[] Bytes, EntityTagHeaderValue Tag) Load(Stream resource)
    {
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return (bytes, new EntityTagHeaderValue($"\"{Digest.Of(bytes)}\""));
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
}
