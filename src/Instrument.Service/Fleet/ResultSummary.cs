using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Statistics;

namespace Instrument.Service.Fleet;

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
    public static ResultSummary Of(LiveResult result) => new(
        result.Name, result.Unit, result.Time, result.State, result.Received, result.Lost, result.N, result.Mean, result.S, result.NEff, result.Interval,
        BudgetSummary.Of(result.Budget), result.Flags.Select(flag => flag.Code), result.Conformity?.Verdict,
        new RunSummary(result.Run.N, result.Run.Mean, result.Run.NEff, result.Run.Interval, BudgetSummary.Of(result.Run.Budget)));

    internal sealed record RunSummary(long N, double? Mean, double? NEff, Interval? Interval, BudgetSummary? Budget);

    internal sealed record BudgetSummary(double P, double? U, double? NuEff, double? K, double? HalfWidth)
    {
        public static BudgetSummary? Of(Budget? budget) => budget is null ? null : new(budget.P, budget.U, budget.NuEff, budget.K, budget.HalfWidth);
    }
}
