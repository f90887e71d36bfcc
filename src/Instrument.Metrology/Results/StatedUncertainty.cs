using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Metrology.Results;

/// <summary>The uncertainty of a mean.</summary>
/// <param name="Standard">The standard uncertainty u.</param>
/// <param name="K">The coverage factor.</param>
/// <param name="Expanded">The expanded uncertainty U, the half-width of the interval.</param>
/// <param name="P">The coverage probability.</param>
/// <param name="Nu">The degrees of freedom; null stands for infinity.</param>
/// <param name="IsCombined">Whether it holds a budget's other terms, or type A only.</param>
public sealed record StatedUncertainty(double Standard, double K, double Expanded, double P, double? Nu, bool IsCombined)
{
    public string Kind => IsCombined ? "combined" : "type A only";

    internal static StatedUncertainty? From(Interval? typeA) =>
        typeA is not null && double.IsFinite(typeA.HalfWidth) ? new(typeA.U, typeA.K, typeA.HalfWidth, typeA.P, typeA.Nu, false) : null;

    internal static StatedUncertainty? From(Budget budget) =>
        budget is { StandardUncertainty: double u, K: double k, ExpandedUncertainty: double expanded } && double.IsFinite(expanded)
            ? new(u, k, expanded, budget.P, budget.NuEff, true)
            : null;
}
