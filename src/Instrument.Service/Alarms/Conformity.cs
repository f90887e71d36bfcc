using Instrument.Statistics;

namespace Instrument.Service.Alarms;

/// <summary>A result judged against its limits, with a guard band of one expanded uncertainty (JCGM 106, section 8).</summary>
/// <param name="Verdict">pass, fail or undecided.</param>
/// <param name="Text">Why.</param>
/// <param name="Low">The lower limit.</param>
/// <param name="High">The upper limit.</param>
internal sealed record Conformity(string Verdict, string Text, double? Low, double? High)
{
    public const string Pass = "pass";
    public const string Fail = "fail";
    public const string Undecided = "undecided";

    /// <summary>Null where no limit is set.</summary>
    public static Conformity? Judge(Analysis result, Limits limits)
    {
        (string verdict, string text) = Decide(result, limits);
        return limits.AreSet ? new(verdict, text, limits.Low, limits.High) : null;
    }

    private static (string Verdict, string Text) Decide(Analysis result, Limits limits)
    {
        if (result.Flags.Any(flag => flag.Code == "stale"))
        {
            return (Undecided, "The readings have stopped, so the result is old.");
        }

        if (result.Mean is not { } mean || Limits.UncertaintyInForce(result) is not { } u)
        {
            return (Undecided, "There is no uncertainty to judge by yet.");
        }

        string remedy = u > 2 * (result.Interval?.HalfWidth ?? 0) ? "Most of it does not average down; see the budget." : "Measure for longer.";
        double drift = Math.Abs(result.Cleaning.Drift?.Rate ?? 0);
        double uDrift = 2 * (result.Cleaning.Drift?.URate ?? 0);
        return mean + u < limits.Low ? (Fail, "The whole interval lies below the lower limit.")
            : mean - u > limits.High ? (Fail, "The whole interval lies above the upper limit.")
            : drift - uDrift > limits.MaxDrift ? (Fail, "The drift is above its limit.")
            : mean - u < limits.Low || mean + u > limits.High ? (Undecided, $"A limit lies within the interval. {remedy}")
            : drift + uDrift > limits.MaxDrift ? (Undecided, "The drift is too near its limit to decide.")
            : u > limits.MaxU ? (Undecided, $"The uncertainty is above its limit. {remedy}")

            // An overload may be the very reading that broke the limit, and it is not in the mean.
            : result.Flags.Any(flag => flag.Code == "overload") ? (Undecided, "Some readings were overloads, and the mean leaves them out.")
            : (Pass, "The result keeps every limit, its uncertainty included.");
    }
}
