using Instrument.Metrology.Presentation;
using Instrument.Metrology.Text;

namespace Instrument.Evaluation.Propagation;

/// <summary>A propagated record as labelled lines and as CSV.</summary>
public static class BandText
{
    public static IEnumerable<(string Label, string Text)> Lines(PropagatedChannel channel)
    {
        (RecordNoise noise, string? unit) = (channel.Noise, channel.Readings.Unit);
        return
        [
            ("noise", noise.S == 0 ? "none" : $"s = {Notation.Digits(noise.S, 3, unit)}, {noise.Origin}, "
                + (noise.LagCutoff == 0 ? "white" : $"correlated to lag {noise.LagCutoff}")),
            .. channel.Terms.Select(term => ("at the mean", BudgetLines.Describe(term, unit))),
            .. Lines("readings", channel.Readings),
            .. channel.Output is null ? [] : Lines("result", channel.Output)
            .Prepend(("steps", $"{string.Join(" → ", channel.Steps)}; {channel.Trials} trials, seed {channel.Seed}")),
        ];
    }

    /// <summary>A row for each point, with empty cells for a hole.</summary>
    public static void WriteCsv(Banded record, TextWriter output)
    {
        static string Cell(double value) => double.IsFinite(value) ? $"{value}" : "";
        output.WriteLine(
            $"{record.Axis.Name}{(record.Axis.Unit is { } unit ? $" ({unit})" : "")},value,u,low1,high1,low2,high2,low3,high3");
        for (int i = 0; i < record.Values.Count; i++)
        {
            (double value, double u) = (record.Values[i], record.U[i]);
            double[] cells = [value, u, value - u, value + u, value - (2 * u), value + (2 * u), value - (3 * u), value + (3 * u)];
            output.WriteLine($"{record.Axis.At(i):G15},{string.Join(',', cells.Select(Cell))}");
        }
    }

    private static IEnumerable<(string Label, string Text)> Lines(string label, Banded record)
    {
        string Summary(double? maximum, double? comprehensive) =>
            $"comprehensive u = {Notation.Digits(comprehensive, 3, record.Unit)}, maximum u = {Notation.Digits(maximum, 3, record.Unit)}";
        string Part(Section part) =>
            $"{part.From:G6} to {Notation.WithUnit($"{part.To:G6}", record.Axis.Unit)}: {Summary(part.Maximum, part.Comprehensive)}";
        return
        [
            (label, record.Values is [double only]
                ? $"{Notation.Matching(only, record.U[0], record.Unit)}, u = {Notation.Digits(record.U[0], 3, record.Unit)}"
                : $"{Notation.Fixed(record.Values.Count, 0)} points, {Summary(record.Maximum, record.Comprehensive)}"),
            .. record.Sections.Where(_ => record.Sections.Count > 1).Select(section => ("  section", Part(section))),
            .. record.Spans.Select(span => ("  span", Part(span))),
        ];
    }
}
