using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>How closely the run view, in constant memory, follows the analysis of all the readings at once.</summary>
internal static class Streaming
{
    /// <summary>The relative differences in u_A and in U, over runs of 1,000 correlation times.</summary>
    public static (double UA, double HalfWidth)[] Differences(int correlationTime, int trials, bool disturbed = false)
    {
        Process process = new("run", Filter.Ar(Math.Exp(-1.0 / correlationTime)));
        return Trials.Run($"run {correlationTime}", trials, random =>
        {
            double[] record = process.Draw(1000 * correlationTime, random);
            record = disturbed ? Coverage.Disturb(record, 1, random) : record;
            RunningAnalyzer run = new();
            run.Add(record);
            Analysis streamed = run.Analyze();
            Analysis whole = Analyzer.Analyze(record);
            return (Math.Abs((streamed.UA!.Value / whole.UA!.Value) - 1),
                Math.Abs((streamed.Interval!.HalfWidth / whole.Interval!.HalfWidth) - 1));
        });
    }

    public static void Print(int trials)
    {
        Console.WriteLine(
            "| correlation time, readings | runs | u_A within 2 % | U within 2 % | u_A within 2 %, disturbed |\n|---|---|---|---|---|");
        foreach (int time in (int[])[1, 10, 100, 1000, 10_000])
        {
            int runs = Math.Max(trials / Math.Max(5, time / 400), 4);
            (double UA, double HalfWidth)[] clean = Differences(time, runs);
            string disturbed = time <= 1000 ? $"{Differences(time, runs, disturbed: true).Percent(run => run.UA <= 0.02):F0} %" : "";
            Console.WriteLine(
                $"| {time} | {runs} | {clean.Percent(run => run.UA <= 0.02):F0} % | {clean.Percent(run => run.HalfWidth <= 0.02):F0} "
                    + $"% | {disturbed} |");
        }
    }
}
