using System.Globalization;
using Instrument.Statistics;

namespace Instrument.Metrology.Budgets;

/// <summary>Draws up a channel's budget, and the flags that go with it.</summary>
internal static class Budgeting
{
    /// <summary>The budget is null where the channel has no term beside its readings. The analysis must have a mean.</summary>
    public static (Budget? Budget, IEnumerable<Flag> Flags) Evaluate(Analysis analysis, BudgetNode node, double p, DateTimeOffset? time)
    {
        node = node with { Value = analysis.Mean!.Value };
        IReadOnlyList<UncertaintyComponent> components = node.Components();
        Flag[] flags = [.. node.All.SelectMany(one => Warnings(one, time)).Distinct(), .. Unknown(components)];
        return (components.Count == 0 ? null : Combine(analysis, components, analysis.Interval?.P ?? p, node.Zero), flags);
    }

    private static Budget Combine(Analysis analysis, IReadOnlyList<UncertaintyComponent> components, double p, NullOffset? zero)
    {
        // Readings that are all the same have their own flag; too few to judge leave the whole budget unknown.
        (Interval? typeA, bool isConstant) = (analysis.Interval, analysis is { N: >= 2, S: 0 });
        Contribution[] parts =
        [
            new(
                "readings",
                "A",
                "readings",
                typeA?.Nu is null ? "normal" : "student",
                typeA?.U,
                typeA?.Nu,
                null,
                typeA?.Method ?? (isConstant ? "all the same" : null)),
            .. components.Select(component => new Contribution(
                component.Term.Name,
                component.Term.Origin == BudgetNode.NullOrigin ? "A" : "B",
                component.Term.Origin,
                component.Term.Distribution,
                double.IsFinite(component.U) ? component.U : null, component.Term.Nu, null, component.Term.Note)),
        ];
        ReadingUncertainty reading = new(
            analysis.SA ?? analysis.S,
            [.. components.Where(component => double.IsFinite(component.U)).Select(component => component.Around(analysis.Mean!.Value))]);
        (double U, double Nu)[] terms = [.. parts.Select(part => (part.U ?? 0, part.Nu ?? double.PositiveInfinity))];
        (double u, double nu) = WelchSatterthwaite.Combine(terms);
        if (parts.Skip(isConstant ? 1 : 0).Any(part => part.U is null) || u == 0)
        {
            return new(p, null, null, null, null, parts, reading, zero);
        }

        // Welch-Satterthwaite can shrink U when a term is added to one with few degrees of freedom. No part alone may exceed the whole.
        double alone = terms.Skip(1)
            .Where(term => double.IsFinite(term.Nu))
            .Select(term => CoverageFactor.Student(p, term.Nu) * term.U)
            .Append(typeA?.HalfWidth ?? 0)
            .Max();
        double halfWidth = Math.Max(CoverageFactor.Student(p, nu) * u, alone);
        return new(
            p, u, double.IsFinite(nu) ? nu : null, halfWidth / u, halfWidth, [.. parts.Select(part => part.Within(u))], reading, zero);
    }

    private static IEnumerable<Flag> Warnings(BudgetNode node, DateTimeOffset? time)
    {
        ErrorModel model = node.Model;
        if (model.UnmetCondition is { } condition)
        {
            yield return new(
                "outside-data-sheet",
                $"{model.Device}: {condition} The budget may be too small; change the setting, or add a term for it.");
        }

        if (time is { } then && DateOnly.FromDateTime(then.UtcDateTime) > model.Due)
        {
            yield return new(
                "calibration-due",
                $"{model.Device}: its calibration ran out on {model.Due?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)}, "
                + "so its stated accuracy may no longer hold; have it calibrated.");
        }

        double value = node.Value + (node.Zero?.Value ?? 0);
        foreach (Flag flag in model.Inverse?.Scale.FlagsAt(model.Inverse.At(value).Reading, value, time) ?? [])
        {
            yield return flag;
        }

        if (node.Zero is { StandardUncertainty: null })
        {
            yield return new(
                "null-uncertain",
                $"{node.Name}: the null's readings were all the same, so its uncertainty is missing from the budget; "
                + "give the channel its 'resolution' and null it again.");
        }
    }

    private static IEnumerable<Flag> Unknown(IReadOnlyList<UncertaintyComponent> components) =>
        components.Where(component => !double.IsFinite(component.U)).Take(1).Select(component => new Flag(
        "budget-incomplete",
        $"'{component.Term.Name}' cannot be carried to this channel, so there is no combined uncertainty: an input has no readings, "
        + "or the formula or scale has no slope here."));
}
