using Instrument.Core;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Server.Contracts;
using Instrument.Statistics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Http;

internal sealed record Traces(IReadOnlyList<Trace> Channels);

/// <summary>The routes about what the channels hold now.</summary>
internal sealed class LiveRoutes(StandAccess access)
{
    private readonly ResultStream _stream = new(access.Stand);

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder api = routes.MapGroup("/api").WithTags("Live");
        api.MapGet("/channels", () => StandJson.From(access.Stand.Snapshot)).WithSummary("Every channel's result, with the devices and alarms");
        api.MapGet("/events", Events).RequireRateLimiting(RouteLimits.Stream).Produces<StandJson>(contentType: "text/event-stream")
            .WithSummary("The same document as server-sent events, one for each refresh");
        api.MapGet("/traces", TracesOf).RequireRateLimiting(RouteLimits.Heavy)
            .WithSummary("Each channel's window in a few points, by minimum and maximum");
        api.MapGet("/correlation", Correlation).RequireRateLimiting(RouteLimits.Heavy).WithSummary("The correlation matrix of the windows' means");

        RouteGroupBuilder channel = api.MapGroup("/channels/{name}").ProducesProblem(StatusCodes.Status404NotFound);
        channel.MapGet("", (string name) => new LiveChannelJson(access.Channel(name))).WithSummary("One channel's result");
        channel.MapPost("/reset", Reset).RequireRateLimiting(RouteLimits.Change).WithSummary("Begin a new run and empty the window");
        channel.MapPost("/measure", Measure).WithSummary("Measure afresh from now, store the result, and answer when done");
        channel.MapGet("/inspection", Plots).RequireRateLimiting(RouteLimits.Heavy).WithSummary("A view's result with its readings and curves");
        channel.MapGet("/acf", Acf).RequireRateLimiting(RouteLimits.Heavy).WithSummary("A view's autocorrelation");
        channel.MapGet("/allan", Allan).RequireRateLimiting(RouteLimits.Heavy).WithSummary("A view's Allan deviation");
        channel.MapPost("/null", Null).RequireRateLimiting(RouteLimits.Change).ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Measure a zero from now, subtract it from here on, and answer when done");
        channel.MapDelete("/null", ClearNull).RequireRateLimiting(RouteLimits.Change).WithSummary("Remove the null");
    }

    private async Task Events(HttpResponse response, CancellationToken left)
    {
        using CancellationTokenSource end = access.Until(left);
        await _stream.SendAsync(response, end.Token);
    }

    private Traces TracesOf(int points = 100) =>
        new([.. access.Stand.Snapshot.Channels.Select(channel => Trace.From(channel, StandAccess.Within(points, 1, 1000, nameof(points))))]);

    private CorrelationTable Correlation([FromQuery] string[]? channel) => channel?.Length > CorrelationTable.MaxChannels
        ? throw new InputException($"channel: name {CorrelationTable.MaxChannels} at most.")
        : access.Stand.Snapshot.Correlate(channel is [_, ..] ? channel.Select(access.Channel).DistinctBy(found => found.Name) : null);

    private async Task<LiveChannelJson> Reset(string name) => new(await access.Commands(name).ResetAsync());

    private async Task<MeasurementJson> Measure(string name, MeasureRequest request, CancellationToken left) =>
        (await access.MeasureAsync([name], request, left))[0].ToJson();

    private async Task<LiveChannelJson> Null(string name, MeasureRequest? request, CancellationToken left) =>
        new(await access.MeasureAsync((request ?? new()).ToGoal([access.Channel(name)]), access.Commands(name).NullAsync, left));

    private async Task<LiveChannelJson> ClearNull(string name) => new(await access.Commands(name).ClearNullAsync());

    private IReadOnlyList<AcfPoint> Acf(string name, string view = "window") => Plots(name, view).Curves.Acf;

    private IReadOnlyList<AllanPoint> Allan(string name, string view = "window") => Plots(name, view).Curves.Allan;

    private ChannelPlots Plots(string name, string view = "window") =>
        StandAccess.IsRun(view) ? ChannelPlots.OfRun(access.Channel(name)) : ChannelPlots.OfWindow(access.Channel(name));
}
