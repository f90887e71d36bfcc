using Instrument.Reports.Pages;
using Instrument.Reports.Tables;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Dashboard;

/// <summary>The page, and the routes that give it results as text. They belong to it and are no part of the API.</summary>
internal sealed class DashboardRoutes(StandAccess access, Func<string?> loan)
{
    // Plotly adds an empty style element and fills it through the object model, hence the hash of nothing.
    private static readonly string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self' {Page.HashOfNothing}; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly PanelFeed _feed = new(access.Stand, loan);

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder page = routes.MapGroup("").ExcludeFromDescription();
        page.MapGet("/", (HttpResponse response) => Serve("index.html", response));
        page.MapGet("/dashboard/{file}", Serve);
        page.MapGet("/dashboard/panel", () => TypedResults.Bytes(_feed.Json(), "application/json"));
        page.MapGet("/dashboard/sheet", SheetOf).RequireRateLimiting(RouteLimits.Heavy);
        page.MapGet("/dashboard/lesson", (string channel) => NaiveIntervalDemo.Of(access.Channel(channel))).RequireRateLimiting(RouteLimits.Heavy);
        page.MapGet("/dashboard/correlation", () => BudgetTables.Of(access.Stand.Snapshot.Correlate())).RequireRateLimiting(RouteLimits.Heavy);
        new MeasureRoute(access).Map(page);
        new ReportRoute(access).Map(routes);
    }

    private static IResult Serve(string file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        return BrowserFiles.Serve(file, response);
    }

    private ChannelPage SheetOf(string channel, string view) =>
        StandAccess.IsRun(view) ? ChannelPage.OfRun(access.Channel(channel)) : ChannelPage.OfWindow(access.Channel(channel));
}
