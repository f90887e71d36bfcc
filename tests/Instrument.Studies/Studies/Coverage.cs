using Instrument.Statistics;
using Instrument.Studies.Noise;
using MathNet.Numerics.Statistics;

namespace Instrument.Studies;

/// <summary>How often the 95 % interval holds the true mean, how wide it is, and how often cleaning finds what is not there.</summary>
internal static class Coverage
{
    private static readonly int[] Sizes = [60, 250, 1000, 8000];

    public static Cell Measure(Process process, int n, int trials, bool disturbed = false)
    {
        Analysis[] results = Trials.Run($"{process.Name} {n}", trials, random =>
        {
            double[] record = process.Draw(n, random);
            return Analyzer.Analyze(disturbed ? Disturb(record, process.Spread, random) : record);
        });
        return new(process.Name, n, results, 1.96 * process.UOfMean(n));
    }

    public static void Print(IReadOnlyList<Process> processes, int trials)
    {
        Cell[] cells = [.. Process.Cells(processes, Sizes).Select(cell => Measure(cell.Process, cell.N, trials))];
        PrintTable(cells, Sizes, cell => $"{cell.Covered:F1} % ({cell.Width:F2})");
        Console.WriteLine($"| {cells.Length} cells | worst coverage | width, geometric mean (largest) |\n|---|---|---|");
        void Summarise(string name, Func<Analysis, double?> halfWidth) => Console.WriteLine(
            $"| {name} | {cells.Min(cell => cell.CoveredBy(halfWidth)):F1} % | "
                + $"{cells.Select(cell => cell.WidthOf(halfWidth)).GeometricMean():F2} "
                + $"({cells.Max(cell => cell.WidthOf(halfWidth)):F1}) |");
        Summarise("s/√n", Naive);
        Summarise("first zero", Published);
        Summarise("calibrated", Headline);
        Cell worst = cells.MaxBy(cell => cell.FalselyCleaned)!;
        Console.WriteLine(
            $"\nA trend or a tone is reported in {cells.Average(cell => cell.FalselyCleaned):F1} % of these records; "
                + $"at most {worst.FalselyCleaned:F1} % ({worst.Name}, n = {worst.N}).");
    }

    public static void PrintDisturbed(int trials)
    {
        int[] sizes = [1000, 8000];
        Cell[] cells = [.. Process.Cells(Process.Main, sizes).Select(cell =>
            Measure(cell.Process, cell.N, trials, disturbed: true) with
            {
                Ideal = Measure(cell.Process, cell.N, trials).Results.MedianOf(Headline),
            })];
        PrintTable(cells, sizes, cell => $"{cell.Covered:F1} % ({cell.Width:F2})");
        Console.WriteLine(
            $"Worst coverage {cells.Min(cell => cell.Covered):F1} %; at most {cells.Max(cell => cell.Width):F2} times as wide as on "
                + $"the noise alone.");
    }

    public static double? Headline(Analysis result) => result.Interval?.HalfWidth;

    public static double? Naive(Analysis result) => result.UNaive * StudentDistribution.Factor(0.95, result.N - 1);

    public static double? Published(Analysis result) => result.NuEff is double nu ? result.UA * StudentDistribution.Factor(0.95, nu) : null;

    /// <summary>Adds a drift of ±8 s that is zero at mid-record, two tones of 2 s, and 1 % spikes of 20 s.</summary>
    public static double[] Disturb(double[] record, double s, Random random)
    {
        (double Frequency, double Phase)[] tones =
            [.. Enumerable.Range(0, 2).Select(_ => (0.1 + (0.35 * random.NextDouble()), 2 * random.NextDouble()))];
        for (int i = 0; i < record.Length; i++)
        {
            double hum =
                double.CosPi((2 * tones[0].Frequency * i) + tones[0].Phase) + double.CosPi((2 * tones[1].Frequency * i) + tones[1].Phase);
            double spike = random.NextDouble() < 0.01 ? (40 * random.Next(2)) - 20 : 0;
            record[i] += s * ((8 * ((2.0 * i / (record.Length - 1)) - 1)) + (2 * hum) + spike);
        }

        return record;
    }

    private static void PrintTable(Cell[] cells, int[] sizes, Func<Cell, string> text)
    {
        Console.WriteLine(
            $"| noise | {string.Join(" | ", sizes.Select(n => $"n = {n}"))} |\n|---|{string.Concat(sizes.Select(_ => "---|"))}");
        foreach (IGrouping<string, Cell> row in cells.GroupBy(cell => cell.Name))
        {
            Console.WriteLine(
                $"| {row.Key} | "
                    + $"{string.Join(" | ", sizes.Select(n => row.Where(cell => cell.N == n).Select(text).SingleOrDefault("")))} |");
        }

        Console.WriteLine();
    }

    /// <summary>One noise at one length. Widths are medians, over <paramref name="Ideal"/>.</summary>
    internal sealed record Cell(string Name, int N, Analysis[] Results, double Ideal)
    {
        public double Covered => CoveredBy(Headline);

        public double Width => WidthOf(Headline);

        public double FalselyCleaned => Results.Percent(result => result.Cleaning.TrendDegree > 0 || result.Cleaning.Tones.Count > 0);

        public double CoveredBy(Func<Analysis, double?> halfWidth) =>
            Results.Percent(result => Math.Abs(result.Mean!.Value) <= halfWidth(result));

        public double WidthOf(Func<Analysis, double?> halfWidth) => Results.MedianOf(halfWidth) / Ideal;
    }
}
