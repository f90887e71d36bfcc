using System.Collections.Concurrent;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Server.Http;
using Instrument.Statistics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Dashboard;

/// <summary>
/// A fresh measurement as the dashboard shows it. <paramref name="Target"/> sets the U that was judged beside its target.
/// </summary>
internal sealed record Outcome(
    string Channel, Readout Readout, IReadOnlyList<Flag> Flags, string? Shortfall, string? Target, string? Verdict, string? Reason,
    long? Id, string? Item)
{
    public static Outcome From(Measurement measured, Goal goal)
    {
        MeasurementResult result = measured.Result;
        return new(
            result.Name,
            Readout.From(result),
            [.. result.Warnings],
            measured.Shortfall,
            goal.UntilU is double wanted ? Judged(measured, new(wanted, goal.UntilUIsRelative)) : null,
            result.Conformity?.Verdict.Word(),
            result.Conformity?.Text,
            measured.Id,
            measured.Item);
    }

    private static string Judged(Measurement measured, Size wanted)
    {
        double target = wanted.At(measured.Result.TypeA.Mean ?? 0);
        (double? u, string? unit) = (measured.Result.TypeA.Interval?.HalfWidth, measured.Result.Unit);
        string figure = u is null ? "is not known" : $"= {Notation.Digits(u, 3, unit)}";
        string early = !measured.Reached && u <= target ? " That is below it, but on too few readings to be relied on." : "";
        string rest = measured.Result.Budget is null ? ""
            : " The result's ± also holds the rest of the budget, which averaging does not reduce.";
        string share = wanted.IsRelative ? $" ({Notation.Digits(1e6 * wanted.Value, 3, null)} ppm of the mean)" : "";
        return $"Type A U {figure}, against a target of {Notation.Digits(target, 3, unit)}{share}.{early}{rest}";
    }
}

/// <summary>Measures, and answers with a line of JSON now and then: the progress, and last the outcomes or a refusal.</summary>
internal sealed class MeasureRoute(StandAccess access)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    public void Map(IEndpointRouteBuilder routes) => routes.MapPost("/dashboard/measure", Measure);

    private async Task Measure(BatchRequest request, HttpResponse response, CancellationToken left)
    {
        IReadOnlyList<string> names = request.Channels is [_, ..] named ? named : throw new InputException("Choose a channel to measure.");
        Goal goal = request.ToGoal(names.Select(access.Channel));
        ConcurrentDictionary<string, string> progress = new();
        Task<IReadOnlyList<Measurement>> measuring = access.MeasureAsync(names, request, left, (channel, text) => progress[channel] = text);
        Task Send(object line) => JsonLines.SendAsync(response, line, left);

        try
        {
            while (await Task.WhenAny(measuring, Task.Delay(Pause, CancellationToken.None)) != measuring)
            {
                await Send(new { Progress = names.Where(progress.ContainsKey).Select(name => $"{name}: {progress[name]}") });
            }

            await Send(new { Outcomes = (await measuring).Select(measured => Outcome.From(measured, goal)) });
        }
        catch (Exception error) when (response.HasStarted && HttpProblemException.StatusOf(error) is not null)
        {
            await Send(new { Refusal = ClientWording.Of(error.Message) });
        }
    }
}
