using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using static System.FormattableString;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Presentation;

/// <summary>A budget as labelled lines of plain text.</summary>
public static class BudgetLines
{
    /// <summary>Such as <c>10.000 01 V ± 450 µV (45 ppm; 95 %, k = 2.0, combined)</c>.</summary>
    public static string Combined(double mean, Budget budget, string? unit) =>
        budget is { ExpandedUncertainty: double halfWidth, K: double k }
        ? Stated(mean, halfWidth, unit, $"{Coverage(budget.P, k)}, combined")
        : "no combined uncertainty, since a part of it is unknown";

    public static IEnumerable<(string Label, string Text)> Of(MeasurementResult result)
    {
        if (result is not { Mean: double mean, Budget: { } budget })
        {
            return [];
        }

        string figures = budget.StandardUncertainty is null
            ? Combined(mean, budget, result.Unit)
            : $"u_c = {Digits(budget.StandardUncertainty, 2, result.Unit)}, ν_eff = {Degrees(budget.NuEff)}";
        string typeA = result.TypeA.Interval is { } interval
            ? $"; the readings alone give U = {Digits(interval.HalfWidth, 2, result.Unit)}, {Counts(interval.NEff, result.N)}"
            : "";
        return [("budget", figures + typeA),
            .. budget.Contributions.Select(part => ($"  {Share(part.Share),7}", Describe(part, result.Unit)))];
    }

    public static string Describe(Contribution part, string? unit) =>
        $"{part.Name}: type {part.Type}, u = {Digits(part.U, 2, unit)}, "
        + $"{part.Distribution}{(part.Nu is null ? "" : $", ν = {Degrees(part.Nu)}")}{(part.Note is null ? "" : $"; {part.Note}")}";

    public static string Share(double? share) => share is { } known ? Invariant($"{100 * known:0.0} %") : "–";

    public static string Degrees(double? nu) =>
        nu switch { null => "∞", > 1e6 => "over 10⁶", < 9.95 => Invariant($"{nu:0.#}"), _ => Fixed(nu.Value, 0) };
}
