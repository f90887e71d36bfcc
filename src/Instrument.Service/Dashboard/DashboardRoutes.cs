using Instrument.Core;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Http;
using Instrument.Service.Measuring;
using Instrument.Service.Reports;
using Instrument.Service.Stands;
using Instrument.Statistics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Service.Dashboard;

/// <summary>A fresh measurement as the dashboard shows it.</summary>
internal sealed record Outcome(Readout Readout, IReadOnlyList<Flag> Flags, string? Shortfall, string? Verdict);

/// <summary>The page, and the routes that give it results as text. They belong to it and are no part of the API.</summary>
internal sealed class DashboardRoutes(Stand stand, CancellationToken stopping)
{
    // Plotly adds an empty style element and fills it through the object model, hence the hash of nothing.
    private const string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self' {Page.HashOfNothing}; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly PanelFeed _feed = new(stand);

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder page = routes.MapGroup("").ExcludeFromDescription();
        page.MapGet("/", (HttpResponse response) => Serve("index.html", response));
        page.MapGet("/dashboard/{file}", Serve);
        page.MapGet("/dashboard/panel", () => TypedResults.Bytes(_feed.Json(), "application/json"));
        page.MapGet("/dashboard/sheet", SheetOf).RequireRateLimiting(WebServer.Heavy);
        page.MapGet("/dashboard/lesson", (string channel) => Lesson.Of(LiveRoutes.ChannelOf(stand, channel))).RequireRateLimiting(WebServer.Heavy);
        page.MapGet("/dashboard/correlation", () => BudgetTables.Of(CorrelationTable.Of(stand.Channels))).RequireRateLimiting(WebServer.Heavy);
        page.MapPost("/dashboard/measure", Measure);
        new ReportRoute(stand).Map(routes);
    }

    private static IResult Serve(string file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        return BrowserFiles.Serve(file, response);
    }

    private Sheet SheetOf(string channel, string view) => view switch
    {
        "window" => Sheet.OfWindow(LiveRoutes.ChannelOf(stand, channel)),
        "run" => Sheet.OfRun(LiveRoutes.ChannelOf(stand, channel)),
        _ => throw new InputException($"view: '{view}' is neither 'window' nor 'run'."),
    };

    private async Task<Outcome> Measure(string channel, MeasureRequest request, CancellationToken left)
    {
        using CancellationTokenSource end = CancellationTokenSource.CreateLinkedTokenSource(left, stopping);
        LiveChannel live = LiveRoutes.ChannelOf(stand, channel);
        MeasuredResult result = await stand.Measurements.Take(live, new Goal { UntilU = request.UntilU, Max = request.Max, Settle = request.Settle }, end.Token)
            ?? throw new Refusal(StatusCodes.Status429TooManyRequests, $"{FreshMeasurements.MostAtOnce} measurements are already going on. Wait for one to end.");
        return new(Readout.Of(result, result.Unit), result.Flags, result.Shortfall, result.Conformity?.Verdict);
    }
}
