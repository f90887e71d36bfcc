using Instrument.Evaluation.Fitting;
using Instrument.Reports.Figures;
using Instrument.Reports.Pages;
using Instrument.Reports.Tables;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Fits;

/// <summary>Fits as one self-contained page: the terms, each function with its band, and the residuals.</summary>
public static class FitReport
{
    private const int MaxDrawn = 2000;
    private const int CurvePoints = 100;

    public static string Html(IReadOnlyList<ChannelFit> fits, string source)
    {
        Page page = new($"Fit of {source}");
        foreach ((int index, ChannelFit fit) in fits.Index())
        {
            page.Write($"<h1>{fit.Channel.Name} in {source}</h1>");
            page.Add(Table.Of(FitLines.Heading(fit), [.. FitLines.Of(fit), .. fit.Flags.Select(flag => ($"! {flag.Code}", flag.Text))]));
            string[] terms = [.. fit.Result.Terms.Select(term => term.Power > 1 ? $"{term.Name}^{term.Power}" : term.Name)];
            page.Add(new Table("Covariance", ["", .. terms],
                terms.Zip(fit.Result.Covariance, (name, row) => (string[])[name, .. row.Select(cell => Digits(cell, 4))])));
            for (int axis = 0; axis < fit.Axes.Count; axis++)
            {
                Array.ForEach([.. Figures($"fit{index}-{axis}", fit, axis)], page.Add);
            }
        }

        return page.Html();
    }

    /// <summary>Against one x, with the others held at their means.</summary>
    public static IEnumerable<Figure> Figures(string id, ChannelFit fit, int along)
    {
        (FitResult result, FitAxis axis) = (fit.Result, fit.Axes[along]);
        int[] used = [.. Enumerable.Range(0, result.Residuals.Count).Where(i => !double.IsNaN(result.Residuals[i]))];
        double[] middle = [.. fit.Axes.Select(other => used.Average(i => other.Regressor.Values[i]))];
        Estimate At(double x) => result.At([.. middle[..along], x, .. middle[(along + 1)..]]);

        int[] drawn = [.. used.Where((_, k) => k % (((used.Length - 1) / MaxDrawn) + 1) == 0)];
        double[] x = Array.ConvertAll(drawn, i => axis.Regressor.Values[i]);
        double[] residuals = Array.ConvertAll(drawn, i => result.Residuals[i]);
        double[] grid = [.. Enumerable.Range(0, CurvePoints + 1)
            .Select(k => double.Lerp(result.Ranges[along].Low, result.Ranges[along].High, (double)k / CurvePoints))];
        Estimate[] curve = Array.ConvertAll(grid, At);
        Layer Band(Func<Estimate, double> centre) => Layer.Band(
            $"{Percent(fit.Options.CoverageProbability)} band", grid, [.. curve.Select(y => centre(y) - y.HalfWidth)],
                [.. curve.Select(y => centre(y) + y.HalfWidth)]);
        string held = fit.Axes.Count > 1 ? " The readings are corrected to the mean of each other x." : "";
        string thinned = drawn.Length < used.Length ? $" {drawn.Length} of the {used.Length} points are drawn." : "";
        Axis across = Axis.Of(axis.Name, axis.Unit);
        Layer[] layers =
        [
            Band(y => y.Value),
            new("readings", Look.Dots, x, [.. x.Zip(residuals, (value, residual) => At(value).Value + residual)]),
            new("fit", Look.Fit, grid, [.. curve.Select(y => y.Value)]),
        ];
        yield return new Figure(
            id, $"Against {axis.Name}", $"The band is that of the function, not of single readings.{held}{thinned}", across,
            Axis.Of(fit.Channel.Name, fit.Channel.Unit), layers)
        { Wide = true };
        yield return new Figure($"{id}-residuals", "Residuals", "The readings less the fit.", across, Axis.Of("residual", fit.Channel.Unit),
            [Band(_ => 0), new("residuals", Look.Dots, x, residuals)])
        { Wide = true };
    }
}
