using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>Short measurements whose noise is learned from a long record.</summary>
internal static class Learning
{
    private const int LongRecord = 20_000;
    private const int RealRecord = 3000;
    private const int PerRecord = 50;

    public static IReadOnlyList<int> Sizes { get; } = [10, 30, 250];

    /// <summary>Every 50 measurements get a noise record of their own. Widths are means.</summary>
    public static (double Covered, double Width, double Changed)[] Measure(Process process, int trials, double gain = 1)
    {
        Analysis[][][] results = Trials.Run($"learn {process.Name}", Math.Max(trials / PerRecord, 1), random =>
        {
            AnalysisOptions options = new() { Noise = LearnedNoise.From(process.Draw(LongRecord, random), "the study") };
            Analysis One(int n) => Analyzer.Analyze(Array.ConvertAll(process.Draw(n, random), value => gain * value), options);
            return Sizes.Select(n => Enumerable.Range(0, PerRecord).Select(_ => One(n)).ToArray()).ToArray();
        });
        return [.. Sizes.Select((n, size) => (n, all: results.SelectMany(result => result[size]).ToArray())).Select(cell => (
            cell.all.Percent(result => Math.Abs(result.Mean!.Value) <= result.Interval!.HalfWidth),
            cell.all.Average(result => result.Interval!.HalfWidth) / (1.96 * gain * process.UOfMean(cell.n)),
            cell.all.Percent(result => result.Noise is null)))];
    }

    /// <summary>The mean number of readings over the ideal one, and how often the final interval holds.</summary>
    public static (double Readings, double Covered) Stop(Process process, int ideal, int trials)
    {
        Analysis[] stops = Trials.Run($"learn to stop {process.Name} {ideal}", trials, random =>
        {
            AnalysisOptions options = new() { Noise = LearnedNoise.From(process.Draw(LongRecord, random), "the study") };
            double[] record = process.Draw(1000 + (8 * ideal), random);
            TargetRule rule = new(1.96 * process.UOfMean(ideal), options);
            Analysis result;
            do
            {
                result = Analyzer.Analyze(record.AsSpan(0, (int)Math.Min(rule.NextLook, record.Length)), options);
            }
            while (rule.Judge(result).State == TargetState.Measuring && rule.NextLook <= record.Length);
            return result;
        });
        return (stops.Average(stop => stop.N) / ideal, stops.Percent(stop => Math.Abs(stop.Mean!.Value) <= stop.Interval!.HalfWidth));
    }

    /// <summary>Learned from a real record's start: how often later windows agree, and their width over the default's.</summary>
    public static (double Agreeing, double ByDefault, double Width, double Changed, bool Wanders) OnReal(double[] record, int window)
    {
        AnalysisOptions options = new() { Noise = LearnedNoise.From(record.AsSpan(0, RealRecord), "the start") };
        double[] rest = record[RealRecord..Math.Min(record.Length, RealRecord + 20_000)];
        Analysis[] learned = Agreement.Analyze(rest, window, options);
        Analysis[] alone = Agreement.Analyze(rest, window);
        return (
            Agreement.Agreeing(learned, Coverage.Headline),
            Agreement.Agreeing(alone, Coverage.Headline),
            learned.MedianOf(Coverage.Headline) / alone.MedianOf(Coverage.Headline),
            learned.Percent(result => result.Noise is null),
            options.Noise!.Wanders);
    }

    public static void Print(IEnumerable<Process> processes, int trials)
    {
        Console.WriteLine($"| noise | {string.Join(" | ", Sizes.Select(n => $"n = {n}"))} | fell back |\n|---|---|---|---|---|");
        foreach (Process process in processes)
        {
            (double Covered, double Width, double Changed)[] cells = Measure(process, trials);
            Console.WriteLine(
                $"| {process.Name} | {string.Join(" | ", cells.Select(cell => $"{cell.Covered:F1} % ({cell.Width:F2})"))} "
                    + $"| {cells.Average(cell => cell.Changed):F1} % |");
        }
    }

    public static void PrintChanged(int trials)
    {
        Console.WriteLine(
            "| noise | made 1.5 times larger, n = 30 | made 3 times larger, n = 30 | 100 ideal readings | 1000 |\n|---|---|---|---|---|");
        foreach (Process process in ((string[])["white", "AR(0.5)", "AR(0.9)", "white + AR(0.9)"]).Select(Process.Named))
        {
            IEnumerable<string> larger = ((double[])[1.5, 3]).Select(gain => Measure(process, trials, gain)[1])
                .Select(cell => $"{cell.Covered:F1} % hold, {cell.Changed:F0} % flagged");
            IEnumerable<string> stops = ((int[])[100, 1000]).Select(ideal => Stop(process, ideal, trials / 5))
                .Select(stop => $"{stop.Readings:F2} times, {stop.Covered:F0} % hold");
            Console.WriteLine($"| {process.Name} | {string.Join(" | ", larger.Concat(stops))} |");
        }
    }

    public static void PrintReal(string folder)
    {
        Console.WriteLine(
            "| record | window | default | learned | width over the default | fell back | U is about |\n|---|---|---|---|---|---|---|");
        List<(double Learned, double Default)> all = [];
        foreach ((string name, double[] record) in Agreement.AllRecords(folder))
        {
            foreach (int window in (int[])[10, 30])
            {
                (double agreeing, double byDefault, double width, double changed, bool wanders) = OnReal(record, window);
                all.Add((agreeing, byDefault));
                Console.WriteLine(
                    $"| {name} | {window} | {byDefault:F0} % | {agreeing:F0} % | {width:F2} | {changed:F0} % "
                        + $"| {(wanders ? "the next window" : "the level")} |");
            }
        }

        Console.WriteLine($"| average | | {all.Average(row => row.Default):F1} % | {all.Average(row => row.Learned):F1} % | | | |");
    }
}
