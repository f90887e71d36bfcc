using Instrument.Metrology.Budgets;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Metrology.Results;

/// <summary>What some readings of one channel say: their analysis, budget, flags and verdict.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Unit">Its unit, if known.</param>
/// <param name="TypeA">What the readings alone say.</param>
public sealed record MeasurementResult(string Name, string? Unit, Analysis TypeA)
{
    /// <summary>The flags of <see cref="TypeA"/>, and those of the source and the budget.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = TypeA.Flags;

    /// <summary>The flags for a display. That the published method differs is usual, and belongs with the details.</summary>
    public IEnumerable<Flag> Warnings => Flags.Where(flag => flag.Code != "methods-disagree");

    /// <summary>The value that it ought to have, if one was given.</summary>
    public double? Nominal { get; init; }

    /// <summary>Null where the readings are the only known source of uncertainty.</summary>
    public Budget? Budget { get; init; }

    /// <summary>Seconds between readings. Where it is null, times are in readings.</summary>
    public double? SampleInterval { get; init; }

    /// <summary>When the first reading was taken, if known.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>When the last reading was taken, if known.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>Null where no limits judge this result.</summary>
    public Conformity? Conformity { get; init; }

    /// <summary>The number of readings used.</summary>
    public long N => TypeA.N;

    /// <summary>Null without a valid reading.</summary>
    public double? Mean => TypeA.Mean;

    /// <summary>The one that limits go by: combined where there is a budget, else type A. Null while any part is unknown.</summary>
    public StatedUncertainty? Uncertainty => Budget is null ? StatedUncertainty.From(TypeA.Interval) : StatedUncertainty.From(Budget);

    /// <summary><see cref="Uncertainty"/>, or else the type A part of an incomplete budget. Show its kind with it.</summary>
    public StatedUncertainty? KnownUncertainty => Uncertainty ?? StatedUncertainty.From(TypeA.Interval);

    /// <summary>The level at the last reading. It differs from the mean after a ramp or a step.</summary>
    public double? Level => TypeA.Levels is { Latest: var latest } && double.IsFinite(latest) ? latest : Mean;

    /// <summary>The expanded uncertainty of <see cref="Level"/>, with the budget's other terms.</summary>
    public double? LevelUncertainty
    {
        get
        {
            if (Uncertainty is not { Expanded: > 0 and var whole } || TypeA.Levels is not { LatestHalfWidth: >= 0 and var level })
            {
                return Uncertainty?.Expanded;
            }

            double share = Math.Min(1, (TypeA.Interval?.HalfWidth ?? 0) / whole);
            return double.Hypot(level, whole * Math.Sqrt(1 - (share * share)));
        }
    }

    /// <summary>The readings have stopped, or the result has not been refreshed.</summary>
    public bool IsStale => HasFlag(FlagCodes.Stale);

    public bool HasFlag(string code) => Flags.Any(flag => flag.Code == code);

    /// <summary>Puts flags in front of the others, and passes over nulls.</summary>
    public MeasurementResult WithFlags(params IEnumerable<Flag?> flags) => this with { Flags = [.. flags.OfType<Flag>(), .. Flags] };

    /// <param name="channel">The channel's errors and null; this result gives its value.</param>
    /// <param name="p">The coverage probability, where the analysis has no interval to take it from.</param>
    /// <param name="time">The time at which calibrations must be valid, if known.</param>
    public MeasurementResult WithBudget(BudgetNode? channel, double p, DateTimeOffset? time)
    {
        if (channel is null || Mean is null)
        {
            return this;
        }

        (Budget? budget, IEnumerable<Flag> flags) = Budgeting.Evaluate(TypeA, channel, p, time);
        return this with { Budget = budget, Flags = [.. Flags, .. flags] };
    }

    /// <summary>With its verdict, if any limit is set. Add flags and the budget first.</summary>
    public MeasurementResult JudgedBy(Limits limits, View view, ReadingCheck readings = ReadingCheck.Unknown)
    {
        if (!limits.AreSet)
        {
            return this with { Conformity = null, Nominal = limits.Nominal };
        }

        limits = limits.At(Mean);
        (Verdict verdict, string reason) = new DecisionRule(this, limits).Decide(readings);
        return this with { Conformity = new(verdict, reason, limits, view, Unit), Nominal = limits.Nominal };
    }

    /// <summary>Such as <c>vref: 10.000 01 V ± 450 µV (45 ppm; 95 %, k = 2.0, combined)</c>.</summary>
    public override string ToString() => Mean is { } mean && KnownUncertainty is { } stated
        ? $"{Name}: {Notation.Stated(mean, stated.Expanded, Unit, $"{Notation.Coverage(stated.P, stated.K)}, {stated.Kind}")}"
        : $"{Name}: {Notation.Headline(TypeA, Unit)}";
}
