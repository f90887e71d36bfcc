using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Presentation;

/// <summary>All that stands behind a headline, as labelled lines of plain text for the terminal and the report.</summary>
public static class ResultLines
{
    public static IEnumerable<(string Label, string Text)> Of(MeasurementResult result) =>
    [
        .. ResultSummary.Deviation(result), .. BudgetLines.Of(result), .. Estimates(result), .. Removed(result), .. Alternatives(result),
            .. Advice(result),
    ];

    public static IEnumerable<(string Label, string Text)> Estimates(MeasurementResult result)
    {
        string? unit = result.Unit;
        if (result.TypeA.Interval is { } interval)
        {
            yield return ("method", $"{interval.Method}, type A only: u = {Digits(interval.U, 2, unit)}");
        }

        if (result.TypeA is { UA: double uA, SA: double sA, US: double uS })
        {
            yield return ("published", $"first-zero method: u_A = {Digits(uA, 2, unit)}, n_eff = {Digits(result.TypeA.NEff, 3)}, ν_eff = "
                + $"{Digits(result.TypeA.NuEff, 3)}, lag cut-off {result.TypeA.LagCutoff}, k_a = {Digits(result.TypeA.Ka, 4)}, k_b = "
                + $"{Digits(result.TypeA.Kb, 3)}");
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

        if (ResultSummary.Drift(result) is { } drift)
        {
            yield return ("trend",
                $"{(cleaning.TrendDegree == 0 ? "left in" : $"polynomial of degree {cleaning.TrendDegree} removed")}; slope {drift}");
        }

        foreach (Tone tone in cleaning.Tones)
        {
            string frequency = tone.UFrequency is double u
                ? Standard(tone.Frequency, u, FrequencyUnit(result))
                : Digits(tone.Frequency, 6, FrequencyUnit(result));
            string mains = tone.Mains is double hertz ? $"; where {Fixed(hertz, 0)} Hz mains hum appears" : "";
            yield return ("tone removed", $"{frequency}, amplitude {Standard(tone.Amplitude, tone.UAmplitude, unit)}{mains}");
        }
    }

    public static IEnumerable<(string Label, string Text)> Alternatives(MeasurementResult result)
    {
        foreach ((string Label, string Text) line in ResultSummary.Noise(result).Concat(ResultSummary.Settled(result)))
        {
            yield return line;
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
        if (advice.UsefulInterval is not null)
        {
            yield return ("correlation",
                $"first-zero time {Span(advice.CorrelationTime)}, bandwidth {Digits(advice.Bandwidth, 2, FrequencyUnit(result))}");
        }

        if (advice.FloorTime is double floor)
        {
            yield return ("noise floor", $"the Allan deviation is lowest, {Digits(advice.Floor, 2, result.Unit)}, at about {Span(floor)}");
        }

        foreach ((string Label, string Text) line in ResultSummary.Advice(result))
        {
            yield return line;
        }
    }

    public static string FrequencyUnit(MeasurementResult result) => result.SampleInterval is null ? "cycles a reading" : "Hz";

    // These are standard uncertainties, so they are not written with the ± of the expanded headline.
    private static string Standard(double value, double u, string? unit) =>
        Parts(value, u, unit) is (var text, var ofValue, { } uncertainty, var ofU)
            ? $"{WithUnit(text, ofValue)} (u = {WithUnit(uncertainty, ofU)})"
            : Digits(value, 6, unit);
}
