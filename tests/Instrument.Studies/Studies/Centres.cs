using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>
/// Whether the midrange and the median hold the truth where they are offered, on their own distributions and on distributions that only
/// resemble them.
/// </summary>
internal static class Centres
{
    public static IReadOnlyList<Process> Noises { get; } =
    [
        Process.Named("uniform"),
        Process.Named("Laplace"),
        new("uniform + 5 % normal", Filter.White(draw: Filter.Uniform), Filter.White(0.0025)),
        new("Laplace + 50 % normal", Filter.White(draw: Filter.Laplace), Filter.White(0.25)),
    ];

    public static (double Offered, double Covered) Measure(Process process, int n, int trials)
    {
        Analysis[] results =
            Trials.Run($"{process.Name} {n}", trials, random => Analyzer.Analyze(process.Draw(n, random), new() { OfferMidrange = true }));
        CentreEstimate[] offered = [.. results.Select(result => result.Distribution?.Estimate).OfType<CentreEstimate>()];
        return (100.0 * offered.Length / trials,
            offered.Length > 0 ? offered.Percent(estimate => Math.Abs(estimate.Value) <= estimate.HalfWidth) : double.NaN);
    }

    public static void Print(int trials)
    {
        Console.WriteLine("| noise | n = 144 | n = 1000 |\n|---|---|---|");
        foreach (Process process in Noises)
        {
            IEnumerable<string> cells = ((int[])[144, 1000]).Select(n => Measure(process, n, trials))
                .Select(cell => cell.Offered > 0 ? $"offered {cell.Offered:F0} %, holds {cell.Covered:F1} %" : "never offered");
            Console.WriteLine($"| {process.Name} | {string.Join(" | ", cells)} |");
        }
    }
}
