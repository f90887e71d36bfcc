using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Results;

/// <summary>
/// Judges a result with a guard band of one expanded uncertainty (JCGM 106, section 8). Each limit gives its own finding:
/// any failure decides, and a pass needs every limit to be shown kept.
/// </summary>
internal sealed class DecisionRule(MeasurementResult result, Limits limits)
{
    private double? U => result.Uncertainty?.Expanded;

    private string Remedy =>
        U > 2 * (result.TypeA.Interval?.HalfWidth ?? 0) ? "Most of it does not average down; see the budget." : "Measure for longer.";

    public (Verdict Verdict, string Reason) Decide(ReadingCheck readings)
    {
        if (result.IsStale)
        {
            return (Verdict.Undecided, "The result is old, so it says nothing about now.");
        }

        Finding?[] findings = [CheckMean(), CheckLevel(), CheckDrift(), CheckReadings(readings), CheckUncertainty(), CheckOverloads()];
        Finding? worst =
            Array.Find(findings, finding => finding?.Verdict == Verdict.Fail) ?? Array.Find(findings, finding => finding is not null);
        return worst is null
            ? (Verdict.Pass, $"The result keeps every limit, its uncertainty included.{HiddenByCleaning()}")
            : (worst.Verdict, worst.Reason);
    }

    private static Finding Fail(string reason) => new(Verdict.Fail, reason);

    private static Finding Undecided(string reason) => new(Verdict.Undecided, reason);

    private bool Reaches(double lowest, double highest) => lowest < limits.Low || highest > limits.High;

    private Finding? CheckMean()
    {
        if (result.Mean is not { } mean || !double.IsFinite(mean))
        {
            return Undecided("There is no valid reading to judge.");
        }

        if (limits is { Low: null, High: null })
        {
            return null;
        }

        if (U is not { } u)
        {
            return Undecided(
                $"The mean lies {(Reaches(mean, mean) ? "outside" : "within")} the limits, but has no uncertainty to judge by.");
        }

        if (mean + u < limits.Low)
        {
            return Fail("The whole interval lies below the lower limit.");
        }

        if (mean - u > limits.High)
        {
            return Fail("The whole interval lies above the upper limit.");
        }

        return Reaches(mean - u, mean + u) ? Undecided($"A limit lies within the interval. {Remedy}") : null;
    }

    /// <summary>The mean of a ramp or of a step can lie inside while the level does not.</summary>
    private Finding? CheckLevel()
    {
        if (result.TypeA.Levels is not { } levels || !(levels.Highest > levels.Lowest) || result.LevelUncertainty is not { } u)
        {
            return null;
        }

        if (levels.Latest + u < limits.Low || levels.Latest - u > limits.High)
        {
            return Fail($"The level has moved to {Matching(levels.Latest, u, result.Unit)}, outside the limits.");
        }

        return Reaches(levels.Lowest - u, levels.Highest + u)
            ? Undecided(
                $"The level moved between {Matching(levels.Lowest, u, null)} and {Matching(levels.Highest, u, result.Unit)}, "
                + "and so reached a limit.")
            : null;
    }

    private Finding? CheckDrift()
    {
        if (limits.MaxDrift is not { } limit)
        {
            return null;
        }

        if (result.SampleInterval is null || result.TypeA.Slope is not { } slope || !double.IsFinite(slope.Rate + slope.HalfWidth))
        {
            return Undecided("The drift is not known yet.");
        }

        string drift = Rates.Per(slope.Rate * 3600, slope.HalfWidth * 3600, result.Unit, null, "h");
        if (Math.Abs(slope.Rate) - slope.HalfWidth > limit)
        {
            return Fail($"The drift, {drift}, is above its limit.");
        }

        return Math.Abs(slope.Rate) + slope.HalfWidth > limit
            ? Undecided($"The drift, {drift}, may be above its limit. Measure for longer.")
            : null;
    }

    private Finding? CheckReadings(ReadingCheck check)
    {
        if (limits.Readings is not { } allowed || check == ReadingCheck.Kept)
        {
            return null;
        }

        LevelRange? levels = result.TypeA.Levels;
        bool areKnown = levels is not null && !double.IsNaN(levels.MinReading + levels.MaxReading);
        bool someAreOutside = areKnown && (allowed.IsOutside(levels!.MinReading) || allowed.IsOutside(levels.MaxReading));
        if (check == ReadingCheck.Broken || (someAreOutside && allowed.For == 0))
        {
            return Fail($"Readings lay outside their limits{(allowed.For > 0 ? " for too long" : "")}.");
        }

        if (check == ReadingCheck.Outside)
        {
            return Undecided("The latest readings lie outside their limits, though not yet for long.");
        }

        return someAreOutside || !areKnown ? Undecided("Not all of the readings were checked against their limits.") : null;
    }

    private Finding? CheckUncertainty()
    {
        if (limits.MaxU is null || U <= limits.MaxU)
        {
            return null;
        }

        return Undecided(U is null ? "There is no uncertainty to judge by yet." : $"The uncertainty is above its limit. {Remedy}");
    }

    // An overload may be the very reading that broke the limit, and it is not in the mean.
    private Finding? CheckOverloads() =>
        result.HasFlag(FlagCodes.Overload) || result.HasFlag(FlagCodes.OutOfRange)
            ? Undecided("Some readings were overloads or out of range, and the mean leaves them out.")
            : null;

    private string HiddenByCleaning()
    {
        if (result.TypeA.Levels is not { } levels)
        {
            return "";
        }

        string ripple = levels.Ripple > 0 && Reaches(levels.Lowest - levels.Ripple, levels.Highest + levels.Ripple)
            ? $" A ripple of ± {Digits(levels.Ripple, 2, result.Unit)} was removed, and it reaches outside."
            : "";
        double spread = levels.MaxReading - levels.MinReading;
        return Reaches(levels.MinReading, levels.MaxReading)
            ? $"{ripple} Single readings lay outside: they range from {Matching(levels.MinReading, spread / 10, null)} to "
                + $"{Matching(levels.MaxReading, spread / 10, result.Unit)}."
            : ripple;
    }

    private sealed record Finding(Verdict Verdict, string Reason);
}
