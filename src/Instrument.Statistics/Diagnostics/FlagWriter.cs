using System.Globalization;

namespace Instrument.Statistics;

/// <summary>Decides which flags a result carries, and words each as one sentence: what it means, then what to do.</summary>
internal sealed class FlagWriter(Analysis result, Findings findings, Headline headline, AnalysisOptions options)
{
    public const string Constant = "constant";
    public const string Quantised = "quantised";
    public const string Step = "step";
    public const string Settling = "settling";
    public const string Flicker = "flicker";
    public const string OutOfRange = "out-of-range";

    private const string TooShort = "too-short";
    private const int MinReadings = 20;
    private const int MinEffective = 10;
    private const double NormalSignificance = 0.005;

    private double SecondsPerSlot => options.SampleInterval ?? 1;

    private bool Wanders => findings.Sums is not null && result.N >= MinReadings && findings.Slow.Wanders && !headline.IsLearned;

    private bool IsAnticorrelated => result.Acf is [_, double first, ..] && first < -Math.Max(0.1, 3 / Math.Sqrt(result.N));

    public static Flag TooLarge { get; } = new(
        OutOfRange, "Readings of 1e60 or more cannot be worked with, and were left out; check the scale, or use a larger unit.");

    public static bool IsShort(Analysis result) => result.N < MinReadings || result.NEff < MinEffective;

    public static Flag TooFew(long count) => new(
        TooShort,
        count < 2
            ? $"There is {(count == 0 ? "no" : "only one")} valid reading, so no uncertainty can be estimated; "
                + $"take at least {MinReadings}."
            : "The run is almost all gap, so no uncertainty can be estimated yet; wait, or reset it.");

    public static Flag NotLearned(NoiseMatch match, LearnedNoise noise) => match.HasChanged
        ? new(
            "noise-changed",
            $"The readings do not fit the noise learned from {noise.Source}: {match.Objection}. U comes from these readings alone; "
                + "find what changed, or learn the noise again.")
        : new("noise-too-short",
            $"The noise learned from {noise.Source} is not used: {match.Objection}. U comes from these readings alone.");

    public List<Flag> All()
    {
        Flag?[] flags =
            [Magnitude(), Unlearned(), Short(), Flat(), Coarse(), Transient(), Drift(), Wander(), Anticorrelated(), NonNormal(),
                Disagreement()];
        return [.. flags.OfType<Flag>()];
    }

    private static string Digits(double value, int digits = 2) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString(Math.Abs(value) is >= 1e-3 and < 1e7 or 0 ? "0.######" : "0.###e0", CultureInfo.InvariantCulture);

    private string Amount(double value) => options.WriteAmount?.Invoke(value, options.Unit) ?? Plain(value);

    private string Plain(double value) => string.IsNullOrEmpty(options.Unit) ? Digits(value) : $"{Digits(value)} {options.Unit}";

    private string Time(double slots) =>
        options.SampleInterval is null ? $"{Digits(slots)} readings" : $"{Digits(slots * SecondsPerSlot)} s";

    private string Place(double slot) => $"reading {(long)(findings.Start + (slot * findings.Block)) + 1}";

    private Flag? Magnitude()
    {
        if (findings.IsOutOfRange)
        {
            return new(
                OutOfRange,
                    "The readings differ by less than 1e-50, which is too little to work with; check the scale, or use a smaller unit.");
        }

        return findings.Extremes.HasTooLarge ? TooLarge : null;
    }

    private Flag? Unlearned() => headline.Match is { Interval: null } match ? NotLearned(match, options.Noise!) : null;

    private Flag? Short()
    {
        // A step or a warm-up makes n_eff small too, but measuring for longer is not the cure.
        if (!IsShort(result) || findings.Slow.Transient is not null || headline.IsLearned)
        {
            return null;
        }

        string text = result.N < MinReadings
            ? $"{result.N} readings are too few to show their own correlation, {Allowance()}; "
                + "take more, give a long record of the same noise, or state the ACF if you know it."
            : "The record holds only a few independent readings, so U is itself very uncertain"
                + (Wanders ? "." : "; measure for longer.");
        return new(TooShort, text);
    }

    /// <summary>Why u and k are not the Student values that a reader expects of a few readings.</summary>
    private string Allowance()
    {
        if (result is not { Interval: { Method: "calibrated" } interval, UNaive: > 0 and var naive } || headline.Limiting is not null)
        {
            return "so U may be too small";
        }

        double t = StudentDistribution.Factor(interval.P, result.N - 1);
        return $"so U allows for some, and may still be too small (if independent: u = {Amount(naive)}, k = {Digits(t, 3)}, U = "
            + $"{Amount(t * naive)})";
    }

    private Flag? Flat()
    {
        if (findings.Sums is not null || findings.IsDriftDominated || findings.IsOutOfRange || headline.IsLearned)
        {
            return null;
        }

        string text = findings.Range == 0
            ? "Every reading is the same, so their scatter says nothing about the uncertainty; "
                + "check that the instrument is not on hold, and state its resolution or use a finer range."
            : "No scatter is left once the trend and tones are removed, so the readings say nothing about the uncertainty; "
                + "check that they are measured and not computed.";
        return new(Constant, text);
    }

    private Flag? Coarse()
    {
        if (headline.Limiting is not { } codes)
        {
            return null;
        }

        return new(
            Quantised,
            $"The noise is too small to average out the step of {Amount(codes.Step)} between codes, "
                + (codes.Sigma == 0 ? "so u is held at that step over √12 or more"
                    : "so U includes the bias that normal noise of this size leaves")
                + "; use a finer range or more digits.");
    }

    private Flag? Transient()
    {
        if (findings.Slow.Transient is not { } transient)
        {
            return null;
        }

        string remedy = result.Settled is { } part
            ? $"use the settled result, from reading {part.From + 1} on"
            : "wait until the readings have settled";
        string steps = transient.Steps > 1 ? $"{transient.Steps} times, last " : "";
        return transient.IsStep
            ? new(
                Step,
                $"The level steps {steps}by {Amount(transient.Size)} at about {Place(transient.Time)}, "
                    + $"so the mean mixes different levels; find the cause and {remedy}.")
            : new(
                Settling,
                $"The readings start {Amount(Math.Abs(transient.Size))} from their final level and approach it with a time constant of "
                    + $"{Time(transient.Time * findings.Block)}, which biases the mean; {remedy}.");
    }

    private Flag? Drift()
    {
        if (!findings.Slow.Drifts || result.Cleaning.Drift is not { } drift)
        {
            return null;
        }

        string change = Amount(drift.Rate * SecondsPerSlot * findings.Slots);
        string what = result.Cleaning.TrendDegree > 1
            ? $"The readings follow a curve, with a net drift of {change} over the record"
            : $"The readings drift by {change} over the record";
        return new("drift", result.Cleaning.TrendDegree == 0
            ? $"{what}, which was left in and widens U; if you know it to be a steady drift and not wander, force the trend's degree."
            : $"{what}, which was removed, so the mean is the average level over this record only; "
                + $"wait for the drift to stop if you need a lasting value.");
    }

    private Flag? Wander()
    {
        if (!Wanders)
        {
            return null;
        }

        return new(
            Flicker,
            "The readings appear to wander (1/f noise or a random walk), so U says how well the next record of this length will agree and "
                + "longer averaging helps little; steady the temperature, or alternate with a reference.");
    }

    private Flag? Anticorrelated()
    {
        if (!IsAnticorrelated)
        {
            return null;
        }

        return new(
            "anticorrelated",
            $"Neighbouring readings tend to opposite sides of the mean (r₁ = {Digits(result.Acf![1])}), which the published n_eff and u_A "
                + "cannot express; quote the calibrated interval, and look for chopping or aliased hum.");
    }

    private Flag? NonNormal()
    {
        if (findings.Dither is not null || findings.Slow.Transient is not null || result.Distribution is not { } distribution
            || !distribution.Tests.Any(test => test is { Law: "normal", P: < NormalSignificance }))
        {
            return null;
        }

        return new("non-normal", distribution.Estimate is { } estimate
            ? $"The readings follow a {distribution.Law} law and not a normal one; the mean's interval still holds, but the "
                + $"{estimate.Estimator} given beside it is more precise if you know that law to be exact."
            : "The readings are not normally distributed, which the mean's interval tolerates on a long record; "
                + "look at the histogram for clipping, interference or two mixed levels.");
    }

    private Flag? Disagreement()
    {
        if (result.Interval is not { } stated || findings.Sums?.Interval(stated.P) is not { } published
            || stated.HalfWidth / published.HalfWidth is not (var ratio and (> 2 or < 0.5)))
        {
            return null;
        }

        string reason = (ratio > 1, stated.Method) switch
        {
            (true, _) when headline.Limiting is not null => "the step between codes limits it",
            (_, "learned") => "the long record shows noise that these readings cannot",
            (_, "known-acf") => "the readings do not show the ACF that you stated",
            (_, "dorozhovets-warsza") => "the two cut off the ACF differently",
            (true, _) when findings.Slow.Transient is not null => "the level changes within the record",
            (true, _) when IsShort(result) => "the record is too short to rule out slower noise",
            (true, _) => "the readings hold slow noise that the first-zero sum cuts off",
            (false, _) when IsAnticorrelated => "the readings' errors partly cancel, which the first-zero sum ignores",
            (false, _) => "the ACF swings negative after its first zero, which the first-zero sum ignores",
        };
        string size = ratio > 1 ? $"{Digits(ratio)} times wider" : $"{Digits(1 / ratio)} times narrower";
        return new(
            "methods-disagree",
            $"U is {size} than the published first-zero value because {reason}; "
                + $"{(stated.Method == "known-acf" ? "check that ACF" : "quote U")}.");
    }
}
