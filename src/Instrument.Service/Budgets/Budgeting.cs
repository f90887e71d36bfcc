using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Budgets;

/// <summary>Adds the budget and its flags to a channel's analysis.</summary>
internal static class Budgeting
{
    /// <param name="analysis">Of the readings less any null.</param>
    /// <param name="measurand">The channel; the analysis gives its value.</param>
    /// <param name="p">The coverage probability, where the analysis has no interval to take it from.</param>
    /// <param name="time">When the last reading was taken, if known.</param>
    public static BudgetedAnalysis WithBudget(this Analysis analysis, Measurand? measurand, double p, DateTimeOffset? time)
    {
        if (measurand is null || analysis.Mean is not { } mean)
        {
            return new(analysis);
        }

        IReadOnlyList<Effect> effects = (measurand with { Value = mean }).Effects();
        IEnumerable<Flag> flags = [.. measurand.All.SelectMany(one => Doubts(one, time)).Distinct(), .. Unknown(effects)];
        return new(analysis)
        {
            Budget = effects.Count == 0 ? null : Combine(analysis, effects, analysis.Interval?.P ?? p, measurand.Zero),
            Flags = [.. analysis.Flags, .. flags],
        };
    }

    private static Budget Combine(Analysis analysis, IReadOnlyList<Effect> effects, double p, Zero? zero)
    {
        // Readings that are all the same have their own flag; too few to judge leave the whole budget unknown.
        (Interval? typeA, bool isConstant) = (analysis.Interval, analysis is { N: >= 2, S: 0 });
        Contribution[] parts =
        [
            new("readings", "A", "readings", typeA?.Nu is null ? "normal" : "student", typeA?.U, typeA?.Nu, null, typeA?.Method ?? (isConstant ? "all the same" : null)),
            .. effects.Select(effect => new Contribution(
                effect.Term.Name, effect.Term.Origin == Measurand.NullOrigin ? "A" : "B", effect.Term.Origin, effect.Term.Distribution,
                double.IsFinite(effect.U) ? effect.U : null, effect.Term.Nu, null, effect.Term.Note)),
        ];
        ReadingUncertainty reading = new(analysis.SA ?? analysis.S, [.. effects.Where(effect => double.IsFinite(effect.U)).Select(effect => effect.Around(analysis.Mean!.Value))]);
        (double U, double Nu)[] terms = [.. parts.Select(part => (part.U ?? 0, part.Nu ?? double.PositiveInfinity))];
        (double u, double nu) = WelchSatterthwaite.Combine(terms);
        if (parts.Skip(isConstant ? 1 : 0).Any(part => part.U is null) || u == 0)
        {
            return new(p, null, null, null, null, parts, reading, zero);
        }

        // Welch-Satterthwaite can shrink U when a term is added to one with few degrees of freedom. No part alone may exceed the whole.
        double alone = terms.Skip(1).Where(term => double.IsFinite(term.Nu)).Select(term => StudentLaw.Factor(p, term.Nu) * term.U).Append(typeA?.HalfWidth ?? 0).Max();
        double halfWidth = Math.Max(StudentLaw.Factor(p, nu) * u, alone);
        return new(p, u, double.IsFinite(nu) ? nu : null, halfWidth / u, halfWidth, [.. parts.Select(part => part.Within(u))], reading, zero);
    }

    private static IEnumerable<Flag> Doubts(Measurand measurand, DateTimeOffset? time)
    {
        ErrorModel model = measurand.Model;
        if (model.UnmetCondition is { } condition)
        {
            yield return new("outside-data-sheet", $"{model.Device}: {condition} The budget may be too small; change the setting, or add a term for it.");
        }

        if (time is { } then && DateOnly.FromDateTime(then.UtcDateTime) > model.Due)
        {
            yield return new("calibration-due", $"{model.Device}: its calibration ran out on {model.Due:yyyy-MM-dd}, so its stated accuracy may no longer hold; have it calibrated.");
        }

        if (measurand.Zero is { U: null })
        {
            yield return new("null-uncertain", $"{measurand.Name}: the null's readings were all the same, so its uncertainty is missing from the budget; give the channel its 'resolution' and null it again.");
        }
    }

    private static IEnumerable<Flag> Unknown(IReadOnlyList<Effect> effects) => effects.Where(effect => !double.IsFinite(effect.U)).Take(1).Select(effect => new Flag(
        "budget-incomplete", $"'{effect.Term.Name}' cannot be carried to this channel, so there is no combined uncertainty: an input has no readings, or the formula or scale has no slope here."));
}
