using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>How often a fitted slope's interval holds, and its mean width over the true spread of ordinary least squares.</summary>
internal static class Slopes
{
    public static IReadOnlyList<string> Kinds { get; } = ["time", "slow cycle", "random x"];

    public static double[] Regressor(string kind, int n)
    {
        Random random = new(n);
        return [.. Enumerable.Range(0, n).Select(i => kind switch
        {
            "time" => i,
            "slow cycle" => Math.Sin((2 * Math.PI * 3.3 * i / n) + 1),
            _ => Filter.Gaussian(random),
        })];
    }

    public static (double Covered, double Width, double Flagged) Measure(Process process, string kind, int n, int trials)
    {
        double[] x = Regressor(kind, n);
        double mean = x.Average();
        double squares = x.Sum(value => (value - mean) * (value - mean));
        double ideal = 1.96 * process.SpreadOf(Array.ConvertAll(x, value => (value - mean) / squares));
        (Estimate Slope, bool IsFlagged)[] fits = Trials.Run($"slope {process.Name} {kind} {n}", trials, random =>
        {
            FitResult fit = Fit.Polynomial([.. process.Draw(n, random).Zip(x, (noise, value) => noise + (2 * value))], [new("x", x)]);
            return (fit.Terms[1].Estimate, fit.Flags.Count > 0);
        });
        return (
            fits.Percent(fit => Math.Abs(fit.Slope.Value - 2) <= fit.Slope.HalfWidth),
            fits.Average(fit => fit.Slope.HalfWidth) / ideal,
            fits.Percent(fit => fit.IsFlagged));
    }

    public static void Print(IReadOnlyList<Process> processes, int trials)
    {
        Console.WriteLine($"| noise | n | {string.Join(" | ", Kinds)} | flagged |\n|---|---|---|---|---|---|");
        List<(double Covered, double Width, double Flagged)[]> rows = [];
        foreach ((Process process, int n) in Process.Cells(processes, 250, 2000))
        {
            rows.Add([.. Kinds.Select(kind => Measure(process, kind, n, trials))]);
            Console.WriteLine(
                $"| {process.Name} | {n} | {string.Join(" | ", rows[^1].Select(cell => $"{cell.Covered:F1} % ({cell.Width:F2})"))} "
                    + $"| {rows[^1].Average(cell => cell.Flagged):F1} % |");
        }

        IEnumerable<string> totals =
            Kinds.Select((_, k) => $"{rows.Min(row => row[k].Covered):F1} % ({rows.Average(row => row[k].Width):F2})");
        Console.WriteLine($"| worst coverage, mean width | | {string.Join(" | ", totals)} | |");
    }

    public static void PrintWalks(int trials)
    {
        Console.WriteLine("| noise | steps of the walk, in s | n | U holds | U if wandering holds | that over U |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach ((Process noise, int n) in Process.Cells([Process.Named("white"), Process.Named("AR(0.8)")], 250, 500, 2000))
        {
            foreach (double step in (double[])[0, 0.02, 0.1, 1])
            {
                (double usual, double ifWandering, double ratio) = UnderWalk(noise, step, n, trials);
                Console.WriteLine($"| {noise.Name} | {step} | {n} | {usual:F1} % | {ifWandering:F1} % | {ratio:F1} |");
            }
        }
    }

    /// <summary>The coverage of both intervals of a drift, and the mean ratio of their widths, with a random walk added.</summary>
    public static (double Usual, double IfWandering, double Ratio) UnderWalk(Process noise, double step, int n, int trials)
    {
        FitTerm[] drifts = Trials.Run($"walk {step}", trials, random =>
        {
            double walk = 0;
            double[] record = [.. noise.Draw(n, random).Select(value => value + (walk += step * Filter.Gaussian(random)))];
            return Fit.Polynomial(record, [new("time", Regressor("time", n))]).Terms[1];
        });
        return (
            drifts.Percent(drift => Math.Abs(drift.Estimate.Value) <= drift.Estimate.HalfWidth),
            drifts.Percent(drift => Math.Abs(drift.Estimate.Value) <= drift.HalfWidthIfWandering),
            drifts.Average(drift => drift.HalfWidthIfWandering!.Value / drift.Estimate.HalfWidth));
    }
}
