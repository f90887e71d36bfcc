using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Cli.Results;

/// <summary>A result as plain text: the headline, what stands behind it, then its flags.</summary>
internal static class ResultPrinter
{
    private const int LabelWidth = 13;

    /// <param name="output">Where to write.</param>
    /// <param name="result">The channel.</param>
    /// <param name="curves">Those asked for.</param>
    /// <param name="details">Whether to give all that stands behind the headline.</param>
    /// <param name="more">Further labelled lines, such as a live channel's run.</param>
    public static void Print(TextWriter output, MeasurementResult result, ResultCurves? curves, bool details,
        params IEnumerable<(string Label, string Text)> more)
    {
        IEnumerable<(string, string)> lines = details ? ResultLines.Of(result) : ResultSummary.Lines(result);
        PrintSection(output, $"{result.Name}: {ResultSummary.Headline(result)}", [.. lines, .. more]);
        PrintFlags(output, details ? result.Flags : result.Warnings);
        PrintCurves(output, result, curves);
    }

    public static void PrintFlags(TextWriter output, IEnumerable<Flag> flags)
    {
        foreach (Flag flag in flags)
        {
            output.WriteLine(Safe($"  ! {flag.Code}: {flag.Text}"));
        }
    }

    public static void PrintSection(TextWriter output, string heading, IEnumerable<(string Label, string Text)> lines)
    {
        output.WriteLine(Safe(heading));
        foreach ((string label, string text) in lines)
        {
            output.WriteLine(Safe($"  {label,-LabelWidth} {text}"));
        }
    }

    /// <summary>Names and units come from files and devices; a control character in them must not drive the terminal.</summary>
    public static string Safe(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c)) : text;

    private static void PrintCurves(TextWriter output, MeasurementResult result, ResultCurves? curves)
    {
        void Row(params object[] cells) =>
            output.WriteLine("  " + string.Concat(cells.Select(cell => FormattableString.Invariant($"{cell,14:G6}"))));
        if (curves?.Allan is { } allan)
        {
            output.WriteLine("  Allan deviation, with 68 % limits:");
            Row(result.SampleInterval is null ? "tau/readings" : "tau/s", "plain", "low", "high", "overlapping", "low", "high");
            foreach (AllanPoint point in allan)
            {
                Row(point.Tau, point.Deviation, point.Low, point.High, point.Overlapping, point.OverlappingLow, point.OverlappingHigh);
            }
        }

        if (curves?.Spectrum is { } spectrum)
        {
            output.WriteLine($"  Noise spectrum, frequency in {ResultLines.FrequencyUnit(result)} and density per its square root:");
            Row("frequency", "density");
            foreach (SpectrumPoint point in spectrum)
            {
                Row(point.Frequency, point.Density);
            }
        }
    }
}
