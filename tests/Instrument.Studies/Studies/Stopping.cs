using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>Whether the interval still holds when the measurement stops on reaching a target.</summary>
internal static class Stopping
{
    public static IReadOnlyList<string> Noises { get; } = ["white", "AR(0.8)", "AR(0.9)", "white + AR(0.9)"];

    /// <summary>The target is what <paramref name="ideal"/> readings would give if the noise were known.</summary>
    public static (double Covered, double Reached, double Readings) Measure(Process process, int ideal, int trials)
    {
        double target = 1.96 * process.UOfMean(ideal);
        (Analysis Result, TargetState State)[] stops = Trials.Run($"stop {process.Name} {ideal}", trials, random =>
        {
            double[] record = process.Draw(5000 + (15 * ideal), random);
            TargetRule rule = new(target);
            while (true)
            {
                Analysis result = Analyzer.Analyze(record.AsSpan(0, (int)rule.NextLook));
                if (rule.Judge(result).State is var state && (state != TargetState.Measuring || rule.NextLook > record.Length))
                {
                    return (result, state);
                }
            }
        });
        return (
            stops.Percent(stop => Math.Abs(stop.Result.Mean!.Value) <= stop.Result.Interval!.HalfWidth),
            stops.Percent(stop => stop.State == TargetState.Reached),
            stops.MedianOf(stop => stop.Result.N));
    }

    public static void Print(int trials)
    {
        int[] ideals = [100, 1000];
        Console.WriteLine($"| noise | {string.Join(" | ", ideals.Select(n => $"target of {n} ideal readings"))} |\n|---|---|---|");
        foreach (string name in Noises)
        {
            IEnumerable<string> cells = ideals.Select(ideal => Measure(Process.Named(name), ideal, trials))
                .Select(cell => $"{cell.Covered:F1} % hold, {cell.Reached:F1} % reach it, after {cell.Readings:F0}");
            Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }
}
