using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Figures;

/// <summary>The curves that explain an uncertainty, each with a caption that says how to read it.</summary>
public sealed class NoiseFigures(MeasurementResult result, Curves curves)
{
    private Axis AveragingTime => Axis.Of("averaging time", result.SampleInterval is null ? "readings" : "s", log: true);

    /// <summary>Those that have something to show.</summary>
    public IEnumerable<Figure> All() => new[] { Acf(), Averaging(), Histogram(), Spectrum(), Allan() }.Select(figure => figure.Compact())
        .Where(figure => figure.Layers.Count > 0);

    private Figure Acf()
    {
        AcfPoint[] lagged = [.. curves.Acf.Skip(1)];
        Layer Limit(string name, int sign) => Layer.Of(name, Look.Threshold, lagged, point => point.Lag, point => sign * point.NoiseLimit);
        string caption = result.TypeA is { LagCutoff: > 0, NEff: double nEff } && result.N / nEff >= 1.5
            ? "How much a reading resembles those before it. "
                + $"Summed up to the cut-off, it makes {Digits(result.N / nEff, 2)} readings worth one independent reading."
            : "How much a reading resembles those before it. Independent readings stay within the noise limits.";
        Layer acf = Layer.Of("r", curves.Acf.Count <= 64 ? Look.Dots : Look.Main, curves.Acf, point => point.Lag, point => point.R);
        return new("acf", "Autocorrelation", caption, Axis.Of("lag", "readings"), new("r"), [acf, Limit("95 % noise limits", 1), Limit("", -1)])
        {
            Marks = result.TypeA.LagCutoff is long cutoff ? [new($"cut-off {Fixed(cutoff, 0)}", cutoff)] : [],
        };
    }

    private Figure Averaging() => new(
        "averaging", "U against averaging time",
        "The type A uncertainty of a mean over each length of time. Where it stays above the dashed line, 1/√n promises too much.",
        AveragingTime, Axis.Of("U", result.Unit, log: true),
        [
            Layer.Of("these readings", Look.Dots, curves.Averaging, point => point.Time, point => point.HalfWidth),
            Layer.Of("naive 1/√n", Look.Naive, curves.Averaging, point => point.Time, point => point.Naive),
        ]);

    private Figure Histogram()
    {
        static double Middle(HistogramBin bin) => (bin.From + bin.To) / 2;
        (string law, string caption) = result.TypeA.Distribution?.Law switch
        {
            null => ("normal", "The cleaned readings. Too few are independent to test their distribution; a normal one is drawn to compare."),
            "other" => ("normal", "The cleaned readings follow none of the distributions tested; a normal one is drawn to compare."),
            var name => (name, $"The cleaned readings, and the {name} distribution that fits them."),
        };
        return new("histogram", "Distribution", caption, Axis.Of("reading", result.Unit), new("count"),
            [Layer.Of("readings", Look.Bars, curves.Histogram, Middle, bin => bin.Count),
                Layer.Of(law, Look.Fit, curves.Histogram, Middle, bin => bin.Expected)]);
    }

    private Figure Spectrum()
    {
        string per = result.SampleInterval is null ? "√(cycle a reading)" : "√Hz";
        string frequency = ResultLines.FrequencyUnit(result);
        return new(
            "spectrum", "Noise spectrum", "Flat for independent readings. A rise to the left is slow noise, which averages out slowly; a peak is a tone.",
            Axis.Of("frequency", frequency, log: true), Axis.Of("density", $"{result.Unit ?? "1"}/{per}", log: true),
            [Layer.Of("noise density", Look.Main, curves.Spectrum, point => point.Frequency, point => point.Density)])
        {
            Marks = [.. result.TypeA.Cleaning.Tones.Select(tone =>
                new Mark($"tone {Digits(tone.Frequency, 4, result.SampleInterval is null ? null : frequency)}", tone.Frequency))],
        };
    }

    private Figure Allan()
    {
        AllanPoint[] points = [.. curves.Allan.Where(point => point.OverlappingLow > 0 && double.IsFinite(point.OverlappingHigh))];
        Layer limits = Layer.Band("68 % limits", [.. points.Select(point => point.Tau)],
            [.. points.Select(point => point.OverlappingLow)], [.. points.Select(point => point.OverlappingHigh)]);
        return new(
            "allan", "Allan deviation",
            "How much neighbouring averages differ, with any trend left in. Where it stops falling, longer averaging stops helping.",
            AveragingTime, Axis.Of("σ(τ)", result.Unit, log: true),
            [limits, Layer.Of("overlapping", Look.Dots, points, point => point.Tau, point => point.Overlapping)])
        {
            Marks = result.TypeA.Advice?.FloorTime is double floor ? [new("floor", floor)] : [],
        };
    }
}
