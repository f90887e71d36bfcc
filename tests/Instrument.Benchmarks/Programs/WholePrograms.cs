using System.Diagnostics;
using System.Globalization;
using Instrument.Testing;
using MathNet.Numerics.Statistics;

namespace Instrument.Benchmarks;

/// <summary>The installed program beside what people use now, as whole processes. Prints a table.</summary>
internal static class WholePrograms
{
    private const int Rounds = 5;

    public static string Baseline(string script) => Repository.File($"tests/Instrument.Benchmarks/Baselines/{script}");

    public static async Task Compare(string instrument)
    {
        using TempFolder folder = new();
        double[] noise = Studies.Noise.Process.Named("AR(0.9)").Draw(10_000_000, new Random(1));
        File.WriteAllLines(folder["long.csv"], Lines(noise));
        File.WriteAllLines(folder["million.csv"], Lines(noise[..1_000_000]));
        File.WriteAllLines(folder["short.csv"], Lines(noise[..1000]));
        File.WriteAllLines(folder["disturbed.csv"], Lines(Studies.Coverage.Disturb(noise, 1, new Random(2))));

        Cost pandas = await Measure(Outside.Python, Baseline("acf.py"), folder["long.csv"]);
        Cost import = await Measure(Outside.Python, "-c", "import numpy, statsmodels.tsa.stattools");
        Console.WriteLine("| work | ours | baseline | times faster |\n|---|---|---|---|");
        async Task Row(string work, Cost? baseline, params string[] arguments)
        {
            Cost ours = await Measure(instrument, ["analyze", "--json", .. arguments]);
            Console.WriteLine($"| {work} | {ours} | {baseline} | {baseline?.Seconds / ours.Seconds:F1} |");
        }

        await Row("1,000 readings", import, folder["short.csv"]);
        await Row("1 million readings, `--clean none`", null, folder["million.csv"], "--clean", "none");
        await Row("10 million readings, `--clean none`", pandas, folder["long.csv"], "--clean", "none");
        await Row("10 million readings, full cleaning", pandas, folder["long.csv"]);
        await Row("the same, with drift, two tones and 1 % spikes to remove", pandas, folder["disturbed.csv"]);
        await SerialRace.Compare(instrument, folder);
    }

    private static IEnumerable<string> Lines(double[] noise) =>
        noise.Select(value => (10 + (0.001 * value)).ToString("F8", CultureInfo.InvariantCulture)).Prepend("vref");

    /// <summary>The median of several runs; GNU time gives the peak memory.</summary>
    private static async Task<Cost> Measure(string program, params string[] arguments)
    {
        List<Cost> costs = [];
        for (int round = 0; round < Rounds; round++)
        {
            long start = Stopwatch.GetTimestamp();
            Exited exited = await Child.Run("/usr/bin/time", ["--format", "%M", program, .. arguments]);
            costs.Add(exited.Code == 0
                ? new(
                    Stopwatch.GetElapsedTime(start).TotalSeconds,
                    double.Parse(exited.Error.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) * 1024 / 1e6)
                : throw new InvalidOperationException($"{program} failed: {exited.Error}"));
        }

        return new(costs.Select(cost => cost.Seconds).Median(), costs.Select(cost => cost.Megabytes).Median());
    }

    private sealed record Cost(double Seconds, double Megabytes)
    {
        public override string ToString() => $"{Seconds:F2} s, {Megabytes:F0} MB";
    }
}
