using System.Text.Json.Serialization;
using Instrument.Core;
using Instrument.Service.Channels;
using Instrument.Service.Measuring;
using Instrument.Service.Stands;
using Instrument.Statistics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Service.Http;

/// <summary>When a fresh measurement is to end. Times are in seconds.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MeasureRequest(long? Count = null, double? Duration = null, double? UntilU = null, double? Max = null, bool Settle = false)
{
    public Goal ToGoal() => new() { Count = Count, Duration = Duration, UntilU = UntilU, Max = Max, Settle = Settle };
}

internal sealed record Traces(IReadOnlyList<Trace> Channels);

/// <summary>The routes about what the channels hold now.</summary>
internal sealed class LiveRoutes(Stand stand, CancellationToken stopping)
{
    private readonly ResultStream _stream = new(stand);

    /// <summary>The server leaves a slash in a route's value encoded.</summary>
    public static string Decoded(string name) => name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public static LiveChannel ChannelOf(Stand stand, string name) => stand.Find(name) ?? stand.Find(Decoded(name)) ?? throw new Refusal(
        StatusCodes.Status404NotFound, $"There is no channel '{name}'. {(stand.Channels.Count > 0 ? Spelling.Hint(name, stand.Channels.Select(channel => channel.Name)) : "No device has answered yet.")}");

    public static int Within(int value, int least, int most, string name) =>
        value >= least && value <= most ? value : throw new InputException($"{name}: {value} is not a number from {least} to {most}.");

    public static async Task<MeasuredResult> Measure(Stand stand, LiveChannel channel, Goal goal, CancellationToken cancel) => await stand.Measurements.Take(channel, goal, cancel)
        ?? throw new Refusal(StatusCodes.Status429TooManyRequests, $"{FreshMeasurements.MostAtOnce} measurements are already going on. Wait for one to end.");

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder api = routes.MapGroup("/api").WithTags("Live");
        api.MapGet("/channels", () => stand.Result).WithSummary("Every channel's result, with the devices and alarms");
        api.MapGet("/events", Events).RequireRateLimiting(WebServer.Stream).Produces<StandResult>(contentType: "text/event-stream")
            .WithSummary("The same document as server-sent events, one for each refresh");
        api.MapGet("/traces", TracesOf).RequireRateLimiting(WebServer.Heavy).WithSummary("Each channel's window in a few points, by minimum and maximum");

        RouteGroupBuilder channel = api.MapGroup("/channels/{name}").ProducesProblem(StatusCodes.Status404NotFound);
        channel.MapGet("", (string name) => ChannelOf(stand, name).Result).WithSummary("One channel's result");
        channel.MapPost("/reset", Reset).RequireRateLimiting(WebServer.Change).WithSummary("Begin a new run and empty the window");
        channel.MapPost("/measure", Fresh).WithSummary("Measure afresh from now, and answer when done");
        channel.MapGet("/inspection", Plots).RequireRateLimiting(WebServer.Heavy).WithSummary("A view's result with its readings and curves");
        channel.MapGet("/acf", Acf).RequireRateLimiting(WebServer.Heavy).WithSummary("A view's autocorrelation");
        channel.MapGet("/allan", Allan).RequireRateLimiting(WebServer.Heavy).WithSummary("A view's Allan deviation");
        new BudgetRoutes(stand, stopping).Map(api, channel);
    }

    private async Task Events(HttpResponse response, CancellationToken left)
    {
        using CancellationTokenSource end = CancellationTokenSource.CreateLinkedTokenSource(left, stopping);
        await _stream.Send(response, end.Token);
    }

    private Traces TracesOf(int points = 100) => new([.. stand.Channels.Select(channel => Trace.Of(channel.Readings, Within(points, 1, 1000, nameof(points))))]);

    private LiveResult Reset(string name)
    {
        LiveChannel channel = ChannelOf(stand, name);
        stand.Reset(channel);
        return channel.Result;
    }

    private async Task<MeasuredResult> Fresh(string name, MeasureRequest request, CancellationToken left)
    {
        using CancellationTokenSource end = CancellationTokenSource.CreateLinkedTokenSource(left, stopping);
        return await Measure(stand, ChannelOf(stand, name), request.ToGoal(), end.Token);
    }

    private IReadOnlyList<AcfPoint> Acf(string name, string view = "window") => Plots(name, view).Curves.Acf;

    private IReadOnlyList<AllanPoint> Allan(string name, string view = "window") => Plots(name, view).Curves.Allan;

    private ChannelPlots Plots(string name, string view = "window") => view switch
    {
        "window" => ChannelPlots.OfWindow(ChannelOf(stand, name)),
        "run" => ChannelPlots.OfRun(ChannelOf(stand, name)),
        _ => throw new InputException($"view: '{view}' is neither 'window' nor 'run'."),
    };
}
