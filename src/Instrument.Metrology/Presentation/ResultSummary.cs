using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Presentation;

/// <summary>A result at a glance: the headline, a few lines, and one piece of advice.</summary>
public static class ResultSummary
{
    // Each of these says what to do, and that comes before anything else.
    private static readonly string[] Advising =
        [FlagCodes.Step, FlagCodes.Settling, FlagCodes.Flicker, FlagCodes.Drift, "quantised", "too-short", "noise-changed"];

    /// <summary>With the combined uncertainty wherever there is one.</summary>
    public static string Headline(MeasurementResult result) => result switch
    {
        { Mean: double mean, Budget: { ExpandedUncertainty: not null } budget } => BudgetLines.Combined(mean, budget, result.Unit),
        { Budget: not null, TypeA.Interval: not null } => $"{Notation.Headline(result.TypeA, result.Unit)}, type A only",
        _ => Notation.Headline(result.TypeA, result.Unit),
    };

    public static IEnumerable<(string Label, string Text)> Lines(MeasurementResult result) =>
        [.. Deviation(result), .. BudgetLines.Of(result), .. Noise(result), .. Published(result), .. Removed(result), .. Settled(result),
            .. Advice(result)];

    public static IEnumerable<(string Label, string Text)> Deviation(MeasurementResult result)
    {
        if (result is { Mean: double mean, Nominal: double nominal })
        {
            double u = result.KnownUncertainty?.Expanded ?? 0;
            (double scale, string ratio) = RatioUnit(Math.Max(Math.Abs(mean - nominal), u) / Math.Abs(nominal));
            string relative = nominal != 0 && UnitRules.HasRatios(result.Unit)
                ? $", or {PlusMinus((mean - nominal) / Math.Abs(nominal) * scale, u / Math.Abs(nominal) * scale, ratio)},"
                : "";
            yield return ("deviation", $"{PlusMinus(mean - nominal, u, result.Unit)}{relative} from {Exact(nominal, result.Unit)}");
        }
    }

    public static IEnumerable<(string Label, string Text)> Noise(MeasurementResult result)
    {
        if (result.TypeA.Noise is { } noise)
        {
            yield return ("noise", $"learned from {Fixed(noise.N, 0)} readings of {noise.Source}; " + (noise.Wanders
                ? "it wanders, so U says how well the next measurement of this length will agree"
                : "U is about the long-term level"));
        }
    }

    public static IEnumerable<(string Label, string Text)> Settled(MeasurementResult result)
    {
        if (result.TypeA.Settled is { } part)
        {
            Analysis settled = new() { Mean = part.Mean, N = part.N, Interval = part.Interval };
            yield return ("settled", $"{Notation.Headline(settled, result.Unit)}, from reading {part.From + 1}");
        }
    }

    /// <summary>One line at most. It follows from the stated interval, and gives way to a flag that says what to do.</summary>
    public static IEnumerable<(string Label, string Text)> Advice(MeasurementResult result)
    {
        if (result.TypeA is not { Advice: { } advice, Interval: { } interval } analysis)
        {
            return [];
        }

        string Span(double time) => Time(time, result.SampleInterval is not null);
        if (advice.Target is double target)
        {
            return [("target", $"U = {Digits(target, 2, result.Unit)} " + advice.TimeToTarget switch
            {
                null => "lies below the noise floor: averaging will not reach it",
                0 => "is met",
                double more => $"needs about {Span(more)} more",
            })];
        }

        return Advising.Any(result.HasFlag) ? [] : [("advice", analysis switch
        {
            _ when result.Budget?.Contributions[0].Share < 0.25 => "the readings are a small part of U, so more of them will not help",
            { Noise.Wanders: true } =>
                "the noise wanders, so longer averaging helps little; steady the set-up, or alternate with a reference",
            { Noise: null } when advice.FloorTime is double floor => $"averaging stops helping at about {Span(floor)}; steady the set-up",
            _ when interval.NEff < analysis.N / 3.0 =>
                "measure for longer to lower U, four times as long for half; sampling faster adds little",
            _ => "four times the readings would halve U, whether taken faster or for longer",
        })];
    }

    /// <summary>The slope with its expanded uncertainty.</summary>
    public static string? Drift(MeasurementResult result) => result.TypeA is { Cleaning.Drift: not null, Slope: { } slope }
        ? Rates.Write(slope.Rate, slope.HalfWidth, result.Unit, result.Mean, result.N * result.SampleInterval)
        : null;

    private static IEnumerable<(string Label, string Text)> Published(MeasurementResult result) => result.TypeA.UA is double uA
        ? [("published", $"first-zero method: u_A = {Digits(uA, 2, result.Unit)}, {Counts(result.TypeA.NEff, result.N)}; s = "
            + $"{Digits(result.TypeA.S, 2, result.Unit)}")]
        : [];

    private static IEnumerable<(string Label, string Text)> Removed(MeasurementResult result)
    {
        CleaningReport cleaning = result.TypeA.Cleaning;
        string?[] parts =
        [
            cleaning.Outliers == 0 ? null : $"{Fixed(cleaning.Outliers, 0)} outlier{(cleaning.Outliers == 1 ? "" : "s")}",
            cleaning.Tones.MaxBy(tone => tone.Amplitude) is not { } largest
                ? null
                : $"{(cleaning.Tones.Count == 1 ? "a tone of" : $"{cleaning.Tones.Count} tones, the largest")} "
                    + $"{Digits(largest.Amplitude, 2, result.Unit)} at {Digits(largest.Frequency, 4, ResultLines.FrequencyUnit(result))}",
        ];
        if (parts.Any(part => part is not null))
        {
            yield return ("removed", string.Join("; ", parts.OfType<string>()));
        }

        if (Drift(result) is { } drift)
        {
            yield return ("drift", $"{drift}; {(cleaning.TrendDegree == 0 ? "left in" : "removed")}");
        }
    }
}
