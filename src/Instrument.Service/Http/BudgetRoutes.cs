using Instrument.Core;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Measuring;
using Instrument.Service.Stands;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Service.Http;

/// <summary>The routes for nulls and for the correlation between channels.</summary>
internal sealed class BudgetRoutes(Stand stand, CancellationToken stopping)
{
    public void Map(RouteGroupBuilder api, RouteGroupBuilder channel)
    {
        api.MapGet("/correlation", Correlation).RequireRateLimiting(WebServer.Heavy).WithSummary("The correlation matrix of the windows' means");
        channel.MapPost("/null", Null).RequireRateLimiting(WebServer.Change).ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Measure a zero from now, subtract it from here on, and answer when done");
        channel.MapDelete("/null", Clear).RequireRateLimiting(WebServer.Change).WithSummary("Remove the null");
    }

    private CorrelationTable Correlation([FromQuery] string[]? channel) => channel?.Length > CorrelationTable.MostChannels
        ? throw new InputException($"channel: name {CorrelationTable.MostChannels} at most.")
        : CorrelationTable.Of(channel is [_, ..] ? channel.Select(name => LiveRoutes.ChannelOf(stand, name)).Distinct() : stand.Channels);

    private async Task<LiveResult> Null(string name, MeasureRequest? request, CancellationToken left)
    {
        using CancellationTokenSource end = CancellationTokenSource.CreateLinkedTokenSource(left, stopping);
        (LiveChannel channel, DateTimeOffset since, Goal goal) = (LiveRoutes.ChannelOf(stand, name), stand.Time.GetUtcNow(), (request ?? new()).ToGoal());
        goal = goal.HasEnd ? goal : goal with { Duration = StandNulls.DefaultGoal(channel).Duration };
        MeasuredResult zero = await LiveRoutes.Measure(stand, channel, goal, end.Token);
        if (StandNulls.Objection(zero) is { } objection)
        {
            throw new Refusal(StatusCodes.Status409Conflict, $"The zero of '{channel.Name}' was not taken, and nothing has changed: {objection.TrimEnd('.')}.");
        }

        stand.Nulls.Set(channel, zero, since);
        return channel.Result;
    }

    private LiveResult Clear(string name)
    {
        LiveChannel channel = LiveRoutes.ChannelOf(stand, name);
        stand.Nulls.Clear(channel);
        return channel.Result;
    }
}
