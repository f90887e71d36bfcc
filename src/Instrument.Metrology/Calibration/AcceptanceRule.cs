using Instrument.Core.Yaml;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Instrument.Metrology.Calibration;

public enum RuleKind
{
    /// <summary>A pass needs the whole interval inside the tolerance, and a failure the whole of it outside.</summary>
    Guarded,

    /// <summary>The error alone decides.</summary>
    Simple,

    /// <summary>What is not inside by the guard band fails.</summary>
    GuardBand,

    /// <summary>The four outcomes of ILAC-G8:09/2019, 4.2.3.</summary>
    IlacG8,

    /// <summary>Method 6 of the handbook to ANSI/NCSL Z540.3.</summary>
    Method6,
}

/// <summary>From best to worst.</summary>
public enum Outcome
{
    Pass,
    ConditionalPass,
    Undecided,
    ConditionalFail,
    Fail,
}

/// <summary>How an error and its uncertainty are judged against a tolerance.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="GuardBand">The guard band in units of U, for the rules that have one of their own.</param>
public sealed record AcceptanceRule(RuleKind Kind = RuleKind.Guarded, double GuardBand = 1)
{
    private static readonly string[] RuleWords = ["guarded", "simple", "guard-band", "ilac-g8", "method-6"];
    private static readonly string[] OutcomeWords = ["pass", "conditional-pass", "undecided", "conditional-fail", "fail"];

    /// <summary>For the certificate.</summary>
    public string Text => Kind switch
    {
        RuleKind.Simple => "Simple acceptance (ILAC-G8:09/2019, 4.2.1): a point passes if its error lies within the tolerance T. "
            + "At the limit, the risk of a false acceptance is up to 50 %.",
        RuleKind.GuardBand => $"Binary, with a guard band {Band} (ILAC-G8:09/2019, 4.2.2): "
            + "a point passes if its error lies within T − w, and fails otherwise.",
        RuleKind.IlacG8 =>
            $"Four outcomes, with a guard band {Band} (ILAC-G8:09/2019, 4.2.3): pass within T − w, conditional pass within T, "
            + "conditional fail within T + w, and fail beyond.",
        RuleKind.Method6 =>
            "ANSI/NCSL Z540.3, method 6: a point passes if its error lies within T − M U, with M = 1.04 − exp(0.38 ln TUR − 0.54) "
            + "and never below 0. That holds the global risk of a false acceptance to about 2 %.",
        _ => $"Guarded acceptance and rejection (JCGM 106:2012, 8.3), with {Band}: a point passes if its error lies within T − w, "
            + "fails beyond T + w, and is undecided between.",
    };

    private string Band => GuardBand == 1 ? "w = U" : Invariant($"w = {GuardBand} U");

    public static string WordOf(Outcome outcome) => OutcomeWords[(int)outcome];

    public static AcceptanceRule Read(YamlValue? rule, YamlValue? guardBand)
    {
        RuleKind kind = rule is null ? RuleKind.Guarded : (RuleKind)Array.IndexOf(RuleWords, rule.Choice(RuleWords));
        return guardBand is not null && (kind is RuleKind.Simple or RuleKind.Method6)
            ? throw guardBand.Error("this rule has no guard band to choose.")
            : new(kind, guardBand?.NotNegative() ?? 1);
    }

    /// <summary>The probability that the true value lies between two limits (JCGM 106, 7.3 and 7.4).</summary>
    /// <param name="value">The measured value.</param>
    /// <param name="u">Its standard uncertainty.</param>
    /// <param name="nu">Its degrees of freedom; null stands for infinity.</param>
    /// <param name="low">The lower limit, or −∞.</param>
    /// <param name="high">The upper limit, or +∞.</param>
    public static double Probability(double value, double u, double? nu, double low, double high)
    {
        double Below(double limit) =>
            double.IsInfinity(limit) || nu is not < 1e5 ? Normal.CDF(value, u, limit) : StudentT.CDF(value, u, nu.Value, limit);

        return Below(high) - Below(low);
    }

    /// <summary>The largest error that passes. It is negative where the uncertainty leaves no room.</summary>
    public double AcceptanceLimit(double tolerance, double expanded) => tolerance - (expanded * Kind switch
    {
        RuleKind.Simple => 0,
        RuleKind.Method6 => Math.Max(0, 1.04 - Math.Exp((0.38 * Math.Log(tolerance / expanded)) - 0.54)),
        _ => GuardBand,
    });

    public Outcome Judge(double error, double expanded, double tolerance)
    {
        double size = Math.Abs(error);
        if (size <= AcceptanceLimit(tolerance, expanded))
        {
            return Outcome.Pass;
        }

        return Kind switch
        {
            _ when size > tolerance + (GuardBand * expanded) => Outcome.Fail,
            RuleKind.Guarded => Outcome.Undecided,
            RuleKind.IlacG8 => size <= tolerance ? Outcome.ConditionalPass : Outcome.ConditionalFail,
            _ => Outcome.Fail,
        };
    }
}
