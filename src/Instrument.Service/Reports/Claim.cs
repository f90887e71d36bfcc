using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Reports;

/// <summary>The uncertainty that a page states for a mean: the combined one where the channel has a budget, else type A.</summary>
internal sealed record Claim(double U, double K, double HalfWidth, double P, double? Nu, bool IsCombined)
{
    public string Kind => IsCombined ? "combined" : "type A only";

    public static Claim? Of(Analysis result) => result switch
    {
        BudgetedAnalysis { Budget: { U: double u, K: double k, HalfWidth: double halfWidth } budget } => new(u, k, halfWidth, budget.P, budget.NuEff, IsCombined: true),
        { Interval: { } interval } => new(interval.U, interval.K, interval.HalfWidth, interval.P, interval.Nu, IsCombined: false),
        _ => null,
    };
}
