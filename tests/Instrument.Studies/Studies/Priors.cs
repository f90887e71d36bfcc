using Instrument.Statistics;
using Instrument.Studies.Noise;
using MathNet.Numerics.Statistics;

namespace Instrument.Studies;

/// <summary>
/// The trade that the prior weights were chosen by: the worst coverage on the tuning noises, and the agreement on real records,
/// against the width. Each family's weight is divided and multiplied by four in turn. The held-out noises take no part.
/// </summary>
internal static class Priors
{
    public static void Print(int trials, string? data)
    {
        List<(Sample[] Samples, double Ideal)> cells =
        [
            .. Process.Cells(Process.Main, 60, 250, 1000).Select(cell => (
                Trials.Run($"{cell.Process.Name} {cell.N}", trials, random => Sample.Of(cell.Process.Draw(cell.N, random))),
                1.96 * cell.Process.UOfMean(cell.N))),
        ];
        List<Sample[]> real = data is null ? [] : [.. Agreement.Records.SelectMany(record => Agreement.Windows.Select(window =>
            Agreement.Read(Path.Combine(data, record.File)).Chunk(window).SkipLast(1).Select(Sample.Of).ToArray()))];

        string Score(ShapeFamily family, double factor)
        {
            (double Mean, double HalfWidth)[] Intervals(Sample[] samples) =>
                [.. samples.AsParallel().AsOrdered()
                    .Select(one => (one.Mean, one.Noise.Reweighted(family, factor).IntervalOfMean(0.95, one.N).HalfWidth))];
            var scored = cells.ConvertAll(cell => (All: Intervals(cell.Samples), cell.Ideal));
            double worst = scored.Min(cell => cell.All.Percent(one => Math.Abs(one.Mean) <= one.HalfWidth));
            double width = scored.Select(cell => cell.All.MedianOf(one => one.HalfWidth) / cell.Ideal).GeometricMean();
            double agreeing = real.Select(Intervals).Select(all => all.Zip(all.Skip(1)).Percent(pair =>
                Math.Abs(pair.First.Mean - pair.Second.Mean) <= double.Hypot(pair.First.HalfWidth, pair.Second.HalfWidth))).Mean();
            return $"{worst:F1} %, {width:F2}{(data is null ? "" : $", {agreeing:F1} %")}";
        }

        Console.WriteLine($"Worst coverage, width and agreement as chosen: {Score(ShapeFamilies.White, 1)}.\n");
        Console.WriteLine("| family | weight | with a quarter of it | with four times it |\n|---|---|---|---|");
        foreach (ShapeFamily family in SpectrumShapes.For(SpectrumShapes.MaxCoefficients).Families.Distinct())
        {
            Console.WriteLine($"| {family.Name} | {family.Prior} | {Score(family, 0.25)} | {Score(family, 4)} |");
        }
    }

    private sealed record Sample(double Mean, long N, NoiseModel Noise)
    {
        public static Sample Of(double[] record)
        {
            RecordAnalysis analysis = new(record, new());
            return new(analysis.Result.Mean!.Value, analysis.Result.N, analysis.Slow!.Noise!);
        }
    }
}
