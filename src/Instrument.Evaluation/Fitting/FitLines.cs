using Instrument.Metrology.Text;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Evaluation.Fitting;

/// <summary>A fit as labelled lines of plain text, for the terminal and the report.</summary>
public static class FitLines
{
    // A year's drift from a shorter record would only mislead.
    private const double SpanForAYear = 3600;

    public static string Heading(ChannelFit fit)
    {
        string what = fit.Model is null ? $"against {string.Join(" and ", fit.Axes.Select(axis => axis.Name))}" : $"= {fit.Model}";
        string how = fit.Result.Method switch
        {
            "calibrated" => "correlated noise allowed for",
            "stated" => "from the stated uncertainties",
            _ => "taken as independent",
        };
        return $"{fit.Channel.Name} {what} ({Percent(fit.Options.CoverageProbability)}, {Fixed(fit.Result.N, 0)} points, {how})";
    }

    public static IEnumerable<(string Label, string Text)> Of(ChannelFit fit)
    {
        (string? unit, FitResult result) = (fit.Channel.Unit, fit.Result);
        foreach (FitTerm term in result.Terms)
        {
            yield return (term.Power > 1
                ? $"{term.Name}^{term.Power}"
                : term.Name, $"{Describe(fit, term, term.Estimate.HalfWidth)} (k = {Digits(term.Estimate.K, 2)})");
            if (IsDrift(fit, term) && term.HalfWidthIfWandering is double wider)
            {
                yield return ("", $"if the source does a random walk: {Describe(fit, term, wider)}");
            }
        }

        string chiSquare = result.ChiSquare is double chi
            ? $", χ² = {Digits(chi, 3)} for {result.N - result.Terms.Count} degrees of freedom"
            : "";
        yield return ("residuals",
            $"s = {Digits(result.S, 3, unit)}{chiSquare}{(result.Outliers > 0 ? $"; {result.Outliers} outliers left out" : "")}");
        foreach (FitAnswer answer in fit.At)
        {
            yield return ($"at {string.Join(", ", answer.Given.Zip(fit.Axes, (x, axis) => Exact(x, axis.Unit)))}",
                Write(answer.Estimate, unit));
        }

        foreach (FitAnswer answer in fit.Inverse)
        {
            yield return ($"for {Exact(answer.Given[0], unit)}", $"{fit.Axes[0].Name} = {Write(answer.Estimate, fit.Axes[0].Unit)}");
        }
    }

    private static string Write(Estimate estimate, string? unit) => PlusMinus(estimate.Value, estimate.HalfWidth, unit);

    private static bool IsDrift(ChannelFit fit, FitTerm term) =>
        term.Power == 1 && fit.Axes.Any(axis => axis.IsTime && axis.Name == term.Name);

    private static string Describe(ChannelFit fit, FitTerm term, double halfWidth)
    {
        (string? unit, double value) = (fit.Channel.Unit, term.Estimate.Value);
        if (term.Power == 0)
        {
            IEnumerable<string> origins = fit.Axes.Select(axis => $"{axis.Name} = {Exact(axis.Regressor.Origin, axis.Unit)}");
            return fit.Model is null ? $"{Write(term.Estimate, unit)} at {string.Join(", ", origins)}" : Write(term.Estimate, null);
        }

        (int index, FitAxis axis) = fit.Axes.Index().First(axis => axis.Item.Name == term.Name);
        double level = fit.Level;
        if (axis.IsTime && term.Power == 1)
        {
            double? span = axis.Unit is null ? null : fit.Result.Ranges[index].High - fit.Result.Ranges[index].Low;
            string rate = Rates.Write(value, halfWidth, unit, level, span);
            return span is > SpanForAYear and < 7 * 86400 && Rates.RelativePerYear(value, halfWidth, unit, level) is { } yearly
                ? $"{rate}; if it went on, {yearly}"
                : rate;
        }

        // A calibration line's slope is no small part of a level.
        bool isSmall =
            term.Power == 1 && Math.Abs(value) * (fit.Result.Ranges[index].High - fit.Result.Ranges[index].Low) < 0.05 * Math.Abs(level);
        string per = UnitRules.OfChange(axis.Unit) ?? (axis.IsTime ? "reading" : $"unit of {axis.Name}");
        return Rates.Per(value, halfWidth, unit, isSmall ? level : null, term.Power > 1 ? $"{per}^{term.Power}" : per);
    }
}
