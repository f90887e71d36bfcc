using Instrument.Core.Json;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Server.Mqtt;

/// <summary>A live result cut down for a broker: the same fields as in the API, without the lists that only a plot needs.</summary>
internal sealed record ResultSummary(
    string Name,
    string? Unit,
    DateTimeOffset? Time,
    string State,
    long Received,
    long Lost,
    long N,
    double? Mean,
    double? S,
    double? NEff,
    Interval? Interval,
    ResultSummary.BudgetSummary? Budget,
    IEnumerable<string> Flags,
    string? Verdict,
    ResultSummary.RunSummary Run)
{
    public static ResultSummary From(ChannelSnapshot channel)
    {
        (MeasurementResult window, MeasurementResult run) = (channel.Window, channel.Run);
        return new(
            channel.Name,
            channel.Unit,
            window.Until,
            channel.State.Word(),
            channel.Received,
            channel.Lost,
            window.N,
            window.Mean,
            window.TypeA.S,
            window.TypeA.NEff,
            window.TypeA.Interval,
            BudgetSummary.Of(window.Budget),
            window.Flags.Select(flag => flag.Code),
            channel.Conformity?.Verdict.Word(),
            new RunSummary(run.N, run.Mean, run.TypeA.NEff, run.TypeA.Interval, BudgetSummary.Of(run.Budget)));
    }

    internal sealed record RunSummary(long N, double? Mean, double? NEff, Interval? Interval, BudgetSummary? Budget);

    internal sealed record BudgetSummary(double P, double? U, double? NuEff, double? K, double? HalfWidth)
    {
        public static BudgetSummary? Of(Budget? budget) =>
            budget is null ? null : new(budget.P, budget.StandardUncertainty, budget.NuEff, budget.K, budget.ExpandedUncertainty);
    }
}
