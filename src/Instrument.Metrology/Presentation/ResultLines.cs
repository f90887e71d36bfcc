using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Presentation;

/// <summary>What stands under a headline, as labelled lines of plain text for the terminal and the report.</summary>
public static class ResultLines
{
    public static IEnumerable<(string Label, string Text)> Of(MeasurementResult result) =>
        [.. Estimates(result), .. Removed(result), .. Alternatives(result), .. Advice(result)];

    public static IEnumerable<(string Label, string Text)> Estimates(MeasurementResult result)
    {
        string? unit = result.Unit;
        if (result.TypeA.Interval is { } interval)
        {
            yield return ("method", $"{interval.Method}, type A only: u = {Digits(interval.U, 2, unit)}");
        }

        if (result.TypeA is { UA: double uA, SA: double sA, US: double uS })
        {
            yield return ("published", $"u_A = {Digits(uA, 2, unit)}, n_eff = {Digits(result.TypeA.NEff, 3)}, ν_eff = {Digits(result.TypeA.NuEff, 3)}, lag cut-off {result.TypeA.LagCutoff}, k_a = {Digits(result.TypeA.Ka, 4)}, k_b = {Digits(result.TypeA.Kb, 3)}");
            yield return ("one reading", $"s = {Digits(result.TypeA.S, 3, unit)}, s_a = {Standard(sA, uS, unit)}");
            double ratio = (result.TypeA.Interval?.U ?? uA) / result.TypeA.UNaive!.Value;
            yield return ("s/√n", Digits(result.TypeA.UNaive, 2, unit) + (ratio >= 2 ? $", which is {Digits(ratio, 2)} times smaller than u" : ""));
        }
    }

    public static IEnumerable<(string Label, string Text)> Removed(MeasurementResult result)
    {
        (CleaningReport cleaning, string? unit) = (result.TypeA.Cleaning, result.Unit);
        if (cleaning.Outliers > 0)
        {
            yield return ("outliers", $"{cleaning.Outliers} left out, more than {Digits(cleaning.OutlierLimit, 2, unit)} from the fit");
        }

        if (cleaning.Drift is { } drift)
        {
            string per = $"{unit} per {(result.SampleInterval is null ? "reading" : "s")}".TrimStart();
            string fate = cleaning.TrendDegree == 0 ? "left in" : $"polynomial of degree {cleaning.TrendDegree} removed";
            yield return ("trend", $"{fate}; slope {Standard(drift.Rate, drift.URate, per)}");
        }

        foreach (Tone tone in cleaning.Tones)
        {
            string frequency = tone.UFrequency is double u ? Standard(tone.Frequency, u, FrequencyUnit(result)) : Digits(tone.Frequency, 6, FrequencyUnit(result));
            string mains = tone.Mains is double hertz ? $"; where {Fixed(hertz, 0)} Hz mains hum appears" : "";
            yield return ("tone removed", $"{frequency}, amplitude {Standard(tone.Amplitude, tone.UAmplitude, unit)}{mains}");
        }
    }

    public static IEnumerable<(string Label, string Text)> Alternatives(MeasurementResult result)
    {
        if (result.TypeA.Settled is { } part)
        {
            Analysis settled = new() { Mean = part.Mean, N = part.N, NEff = part.NEff, Interval = part.Interval };
            yield return ("settled", $"{Headline(settled, result.Unit)}, from reading {part.From + 1}");
        }

        if (result.TypeA.Distribution is { } distribution)
        {
            string estimate = distribution.Estimate is { } centre
                ? $"; {centre.Estimator} {PlusMinus(centre.Value, centre.HalfWidth, result.Unit)} (k = {Digits(centre.K, 2)})"
                : "";
            yield return ("distribution", (distribution.Law == "other" ? "none of normal, uniform, Laplace or trapezoid" : distribution.Law) + estimate);
        }
    }

    public static IEnumerable<(string Label, string Text)> Advice(MeasurementResult result)
    {
        if (result.TypeA.Advice is not { } advice)
        {
            yield break;
        }

        string Span(double time) => Time(time, result.SampleInterval is not null);
        yield return ("sampling", advice.UsefulInterval is double useful
            ? $"correlation time {Span(advice.CorrelationTime)}, bandwidth {Digits(advice.Bandwidth, 2, FrequencyUnit(result))}; readings closer than {Span(useful)} add little"
            : "neighbouring readings are nearly independent, so sampling faster may help");
        if (advice.FloorTime is double floor)
        {
            yield return ("averaging", $"stops helping at about {Span(floor)}, where the Allan deviation is {Digits(advice.Floor, 2, result.Unit)}");
        }

        if (advice.Target is double target)
        {
            yield return ("target", $"U = {Digits(target, 2, result.Unit)} " + advice.TimeToTarget switch
            {
                null => "lies below the noise floor: averaging will not reach it",
                0 => "is met",
                double more => $"needs about {Span(more)} more",
            });
        }
    }

    public static string FrequencyUnit(MeasurementResult result) => result.SampleInterval is null ? "cycles a reading" : "Hz";

    // These are standard uncertainties, so they are not written with the ± of the expanded headline.
    private static string Standard(double value, double u, string? unit) => $"{Matching(value, u, unit)} (u = {Digits(u, 2)})";
}
