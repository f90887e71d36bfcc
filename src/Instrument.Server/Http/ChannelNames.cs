using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Instrument.Server.Http;

/// <summary>
/// Gives a route the very name that the client meant. The server decodes a path in a way that makes one name of a/b and a%2Fb, and no
/// path can hold the name "..", so <c>?name=</c> may stand for it.
/// </summary>
internal static class ChannelNames
{
    private const string Name = "name";

    public static Task Restore(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (!request.RouteValues.ContainsKey(Name))
        {
            return next(context);
        }

        string[] sent = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/');
        if (request.Query[Name] is [{ } given])
        {
            request.RouteValues[Name] = given;
        }
        else if (sent is ["", _, _, var segment, ..] && sent.Length == request.Path.Value!.Split('/').Length)
        {
            request.RouteValues[Name] = Uri.UnescapeDataString(segment);
        }

        return next(context);
    }
}
