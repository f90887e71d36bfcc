using Instrument.Core.Readings;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Reports.Figures;

/// <summary>The readings against time: as they came, and as they entered the result.</summary>
/// <param name="result">Their result.</param>
/// <param name="raw">One for each slot, NaN in a hole.</param>
/// <param name="seen">What the analysis made of them.</param>
/// <param name="parts">Each curve keeps the extremes of so many parts.</param>
public sealed class ReadingFigures(MeasurementResult result, IReadOnlyList<double> raw, Inspection seen, int parts)
{
    private const int TrendSteps = 50;

    private readonly (double Step, string Unit) _time = (result.SampleInterval, result.SampleInterval * raw.Count) switch
    {
        (double step, >= 3 * 86400) => (step / 86400, "d"),
        (double step, >= 3 * 3600) => (step / 3600, "h"),
        (double step, >= 600) => (step / 60, "min"),
        (double step, < 0.1) => (step * 1000, "ms"),
        (double step, _) => (step, "s"),
        _ => (1, ""),
    };

    private Axis TimeAxis => result.SampleInterval is null ? new("reading number") : Axis.Of("time", _time.Unit);

    public IEnumerable<Figure> All() => result.Mean is null ? [] : [Raw().Compact(), Cleaned().Compact()];

    // Readings are numbered from 1, as the flags number them.
    private double At(double slot) => result.SampleInterval is null ? slot + 1 : slot * _time.Step;

    private Layer Thinned(string name, Look look, IReadOnlyList<double> values)
    {
        double[] all = values as double[] ?? [.. values];
        return Layer.Of(name, look, Extremes.Thin(all, parts), slot => At(slot), slot => all[slot]);
    }

    /// <summary>The first and last slot of each stretch of holes. Stretches nearer to each other than one part are joined.</summary>
    private List<(int First, int Last)> Gaps()
    {
        List<(int First, int Last)> gaps = [];
        int near = Math.Max(1, raw.Count / Math.Min(parts, 100));
        foreach (int slot in Enumerable.Range(0, raw.Count).Where(slot => double.IsNaN(raw[slot])))
        {
            if (gaps.Count > 0 && slot - gaps[^1].Last <= near)
            {
                gaps[^1] = (gaps[^1].First, slot);
            }
            else
            {
                gaps.Add((slot, slot));
            }
        }

        return gaps;
    }

    private Figure Raw()
    {
        string thinned = raw.Count > 2 * parts ? " Each stretch is drawn by its lowest and highest reading, so no spike is hidden." : "";
        int[] slots = [.. Enumerable.Range(0, TrendSteps + 1).Select(step => (int)((raw.Count - 1L) * step / TrendSteps)).Distinct()];
        Layer trend = Layer.Of(result.TypeA.Cleaning.TrendDegree > 0 ? "trend" : "level", Look.Fit, slots, slot => At(slot), slot => seen.Trend[slot]);
        return new("raw", "Raw readings", $"The readings as they came{(result.Budget?.Zero is null ? "" : ", less the null")}.{thinned}",
            TimeAxis, Axis.Of("reading", result.Unit), [Thinned("raw", Look.Raw, raw), trend, Outliers()])
        {
            Wide = true,
            Marks = [.. Gaps().Select(hole => new Mark("gap", At(hole.First - 0.5), At(hole.Last + 0.5))), .. Settled()],
        };
    }

    private Mark[] Settled() => result.TypeA.Settled is { } part ? [new("settled", At(part.From))] : [];

    private Layer Outliers()
    {
        IReadOnlyList<int> slots = seen.Outliers.Count <= parts / 2 ? seen.Outliers : [.. seen.Outliers
            .GroupBy(slot => (long)slot * (parts / 4) / raw.Count)
            .SelectMany(part => new[] { part.MinBy(slot => raw[slot]), part.MaxBy(slot => raw[slot]) })];
        return Layer.Of("outlier, left out", Look.Outlier, slots, slot => At(slot), slot => raw[slot]);
    }

    private Figure Cleaned()
    {
        double mean = result.Mean!.Value;
        double[] ends = [At(0), At(raw.Count - 1)];
        Layer Around(string name, double half) => Layer.Band(name, ends, [mean - half, mean - half], [mean + half, mean + half]);
        List<Layer> layers = [Thinned("cleaned", Look.Raw, seen.Cleaned)];
        string caption = "What is left without outliers, trend and tones.";

        // A band far wider than the readings would flatten them to a line.
        double[] drawn = Array.FindAll(layers[0].Y, double.IsFinite);
        double spread = drawn.Length > 0 ? drawn.Max() - drawn.Min() : 0;
        bool Fits(double half) => spread == 0 || half <= 2 * spread;
        if (result.KnownUncertainty is { } stated && Fits(stated.Expanded))
        {
            layers.Add(Around($"mean ± U, {stated.Kind}", stated.Expanded));
        }
        else if (result.KnownUncertainty is { } wide)
        {
            caption += $" U = {Notation.Digits(wide.Expanded, 2, result.Unit)} ({wide.Kind}) reaches beyond the plot.";
            layers.AddRange(result.TypeA.Interval is { HalfWidth: var part } && Fits(part) ? [Around("mean ± U, type A only", part)] : []);
        }

        if ((result.Budget?.Reading.At(mean) ?? result.TypeA.SA) is double u and > 0)
        {
            IEnumerable<Layer> bands =
                Enumerable.Range(1, 3).Select(times => Around(times == 1 ? "1u, 2u, 3u of one reading" : "", times * u));
            layers.InsertRange(0, Fits(3 * u) ? bands.Select(band => band with { Look = Look.Spread }) : []);
            caption += $" One reading has u = {Notation.Digits(u, 2, result.Unit)}{(Fits(3 * u) ? "" : ", too wide to draw")}.";
        }

        layers.Add(new("mean", Look.Main, ends, [mean, mean]));
        return new("cleaned", "Cleaned readings", caption, TimeAxis, Axis.Of("reading", result.Unit), layers) { Wide = true };
    }
}
