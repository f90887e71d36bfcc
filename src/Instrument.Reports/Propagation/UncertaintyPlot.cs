using Instrument.Evaluation.Propagation;
using Instrument.Reports.Figures;
using Instrument.Reports.Pages;
using Instrument.Reports.Tables;

namespace Instrument.Reports.Propagation;

/// <summary>Propagated records as one self-contained page.</summary>
public static class UncertaintyPlot
{
    private const int MaxDrawn = 4000;

    public static string Html(IReadOnlyList<PropagatedChannel> channels, string source)
    {
        Page page = new($"Uncertainty of {source}");
        foreach ((int index, PropagatedChannel channel) in channels.Index())
        {
            page.Write($"<h1>{channel.Name} in {source}</h1>");
            page.Add(
                new Table(
                    "Standard uncertainties",
                    [],
                    [.. BandText.Lines(channel).Select(line => new[] { line.Label, line.Text }),
                        .. channel.Flags.Select(flag => new[] { $"! {flag.Code}", flag.Text })]));
            Draw(page, $"readings{index}", "Readings", channel.Readings);
            if (channel.Output is { Axis.Count: > 1 } output)
            {
                Draw(page, $"result{index}", "Result", output);
            }
        }

        return page.Html();
    }

    /// <summary>A long record is drawn by the extremes of its parts, so that no peak goes missing.</summary>
    private static void Draw(Page page, string id, string title, Banded record)
    {
        int part = ((record.Axis.Count - 1) / MaxDrawn) + 1;
        double[] x = [.. Enumerable.Range(0, record.Axis.Count).Chunk(part).Select(points => record.Axis.At(points[points.Length / 2]))];
        double[] Extremes(IEnumerable<double> values, Func<IEnumerable<double>, double> pick) =>
            [.. values.Chunk(part).Select(some => pick(some.Where(double.IsFinite).DefaultIfEmpty(double.NaN)))];
        Layer Band(int multiple) =>
            Layer.Band(
                $"± {multiple}u", x, Extremes(record.Edge(-multiple), Enumerable.Min), Extremes(record.Edge(multiple), Enumerable.Max));
        Axis along = new(record.Axis.Label());
        Layer values = new("value", Look.Main, x, Extremes(record.Values, Enumerable.Average));
        page.Add(
            new Figure(
                id,
                title,
                "Each point with its 1u, 2u and 3u bands.",
                along,
                new Axis(record.Unit ?? "value"),
                [Band(3), Band(2), Band(1), values])
            { Wide = true });
        page.Add(new Figure(
            $"{id}-u",
            $"{title}: u",
            "The standard uncertainty of each point.",
            along,
            new Axis(record.Unit is null ? "u" : $"u / {record.Unit}"),
            [new Layer("u", Look.Main, x, Extremes(record.U, Enumerable.Max))])
        {
            Wide = true,
        });
    }
}
