using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

internal static class Records
{
    /// <summary>Seeded noise of spread 1 and mean 0.</summary>
    public static double[] Noise(int n, string kind = "white", int seed = 1) => Process.Named(kind).Draw(n, new Random(seed));

    public static double[] Plus(this double[] record, Func<int, double> signal) => [.. record.Select((value, i) => value + signal(i))];

    public static string[] Codes(this Analysis result) => [.. result.Flags.Select(flag => flag.Code)];

    public static Analysis Streamed(double[] record, AnalysisOptions? options = null)
    {
        RunningAnalyzer run = new(options);
        run.Add(record);
        return run.Analyze();
    }

    public static void Near(double expected, double? actual, double relative) =>
        Assert.InRange(actual!.Value, expected - (relative * Math.Abs(expected)), expected + (relative * Math.Abs(expected)));

    public static void Holds(double truth, Analysis result) =>
        Assert.InRange(result.Mean!.Value - truth, -result.Interval!.HalfWidth, result.Interval.HalfWidth);
}
