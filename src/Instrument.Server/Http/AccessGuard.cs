using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Instrument.Server.Network;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>
/// Decides who is answered. The Host check stops a web page from reaching loopback through a name of its own;
/// the Origin check stops it from posting to us; the token stops other machines.
/// </summary>
internal sealed class AccessGuard(string? token, IEnumerable<string> hosts, string? readOnlyToken = null)
{
    private const string AskAgain = """
        <!doctype html>
        <html lang="en">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <title>Instrument: a token is needed</title>
        <h1>This stand needs its token</h1>
        <p>The token was missing or wrong. Give any name, and the token as the password. Whoever runs the stand has it.</p>
        <p><a href="">Try again</a></p>
        </html>
        """;

    private readonly byte[]? _tokenHash = token is null ? null : Hash(token);
    private readonly byte[]? _readOnlyHash = readOnlyToken is null ? null : Hash(readOnlyToken);
    private readonly HashSet<string> _listed = new(hosts, StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _ownNames = new(
        token is null ? ["localhost"] : ["localhost", Dns.GetHostName(), Environment.MachineName], StringComparer.OrdinalIgnoreCase);

    public Task Invoke(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        if (!IsOurHost(context))
        {
            return HttpProblemException.Write(context, StatusCodes.Status403Forbidden,
                "This host name is not the service's own. If it should be, list it under 'hosts' in the stand file's 'http' section.");
        }

        if (!IsOurOrigin(context.Request))
        {
            return HttpProblemException.Write(context, StatusCodes.Status403Forbidden, "Requests from other sites' pages are refused.");
        }

        if (!HasToken(context.Request) && context.Request.Path != "/healthz")
        {
            // Basic makes a browser ask for the token, and then send it with the event stream too, which no script could.
            context.Response.Headers.WWWAuthenticate = new(["Basic realm=\"Instrument\", charset=\"UTF-8\"", "Bearer"]);
            if (context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
            {
                return TypedResults.Content(AskAgain, "text/html", Encoding.UTF8, StatusCodes.Status401Unauthorized).ExecuteAsync(context);
            }

            return HttpProblemException.Write(context, StatusCodes.Status401Unauthorized,
                "Send the token as 'Authorization: Bearer TOKEN', or in a browser as the password.");
        }

        return HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method) || MayChange(context.Request)
            ? next(context)
            : HttpProblemException.Write(context, StatusCodes.Status403Forbidden, "This token only reads. Ask for the stand's full token.");
    }

    public bool HasToken(HttpRequest request) => MayChange(request) || (_readOnlyHash is not null && Offers(request, _readOnlyHash));

    public bool MayChange(HttpRequest request) => _tokenHash is null || Offers(request, _tokenHash);

    private static bool Offers(HttpRequest request, byte[] hash) =>
        Offered(request) is { } offered && CryptographicOperations.FixedTimeEquals(Hash(offered), hash);

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string? Offered(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header) || header.Parameter is not { } given)
        {
            return null;
        }

        byte[] decoded = new byte[given.Length];
        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => given,
            "BASIC" when Convert.TryFromBase64String(given, decoded, out int length) => Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1],
            _ => null,
        };
    }

    private bool IsOurHost(HttpContext context)
    {
        string host = context.Request.Host.Host;
        return _listed.Contains(host) || _ownNames.Contains(host) || (IPAddress.TryParse(host, out IPAddress? address)
            && (ListenAddress.IsLoopback(address) || (context.Connection.LocalIpAddress is { } local && address.Equals(ListenAddress.Plain(local)))));
    }

    private bool IsOurOrigin(HttpRequest request) =>
        request.Headers.Origin.Count == 0
        || $"{request.Scheme}://{request.Host}".Equals(request.Headers.Origin, StringComparison.OrdinalIgnoreCase)

        // Behind a proxy that ends HTTPS, the page's scheme is not ours.
        || (_listed.Contains(request.Host.Host) && $"https://{request.Host}".Equals(request.Headers.Origin, StringComparison.OrdinalIgnoreCase));
}
