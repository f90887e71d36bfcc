using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>Noises far from the normal law: coarse codes, and rare pulses to one side.</summary>
internal static class AwkwardNoise
{
    /// <summary>White noise of so many codes at a random level. The width is the mean over 1.96·√(σ² + 1/12)/√n.</summary>
    public static (double Covered, double Width) Quantised(double sigma, int n, int trials)
    {
        (double Error, double HalfWidth)[] results = Trials.Run($"codes {sigma} {n}", trials, random =>
        {
            double level = 100 + random.NextDouble();
            double[] record = [.. Enumerable.Range(0, n).Select(_ => Math.Round(level + (sigma * Filter.Gaussian(random))))];
            Analysis result = Analyzer.Analyze(record, new() { Resolution = 1 });
            return (result.Mean!.Value - level, result.Interval!.HalfWidth);
        });
        return (
            results.Percent(result => Math.Abs(result.Error) <= result.HalfWidth),
            results.Average(result => result.HalfWidth) / (1.96 * Math.Sqrt(((sigma * sigma) + (1.0 / 12)) / n)));
    }

    /// <summary>2 % of the readings start a pulse of 6 σ. The truth is the mean with the pulses in it.</summary>
    public static double Pulses(double decay, int n, int trials) => Trials.Run($"pulses {decay} {n}", trials, random =>
    {
        double pulse = 0;
        double[] record = [.. Enumerable.Range(0, n + 50)
            .Select(_ => Filter.Gaussian(random) + (pulse = (decay * pulse) + (random.NextDouble() < 0.02 ? 6 : 0)))];
        return Analyzer.Analyze(record.AsSpan(50));
    }).Percent(result => Math.Abs(result.Mean!.Value - (0.12 / (1 - decay))) <= result.Interval!.HalfWidth);

    public static void Print(int trials)
    {
        int[] sizes = [100, 300, 1000, 8000];
        Console.WriteLine($"| noise | {string.Join(" | ", sizes.Select(n => $"n = {n}"))} |\n|---|---|---|---|---|");
        foreach (double sigma in (double[])[0.1, 0.25, 0.4, 0.7])
        {
            IEnumerable<string> cells =
                sizes.Select(n => Quantised(sigma, n, trials)).Select(cell => $"{cell.Covered:F1} % ({cell.Width:F1})");
            Console.WriteLine($"| {sigma} of a code | {string.Join(" | ", cells)} |");
        }

        foreach (double decay in (double[])[0.5, 0.7, 0.85])
        {
            Console.WriteLine(
                $"| pulses that keep {decay} a reading | {string.Join(" | ", sizes.Select(n => $"{Pulses(decay, n, trials):F1} %"))} |");
        }
    }
}
