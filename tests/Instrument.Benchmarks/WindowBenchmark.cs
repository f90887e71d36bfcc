using BenchmarkDotNet.Attributes;
using Instrument.Statistics;
using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Benchmarks;

/// <summary>One result from a window of 4,096 readings, cleaning and the calibrated interval included.</summary>
public class WindowBenchmark
{
    private const int Windows = 16;

    private double[][] _windows = [];

    [Params("white", "AR(0.9)", "drift, tones and spikes", "random walk")]
    public string Signal { get; set; } = "";

    [GlobalSetup]
    public void Draw() => _windows = Trials.Run(Signal, Windows, random => Signal switch
    {
        "drift, tones and spikes" => Coverage.Disturb(Process.Named("AR(0.8)").Draw(4096, random), 1, random),
        "random walk" => Summed(Process.Named("white").Draw(4096, random)),
        _ => Process.Named(Signal).Draw(4096, random),
    });

    [Benchmark(OperationsPerInvoke = Windows)]
    public double Analyze() => _windows.Sum(window => Analyzer.Analyze(window).Interval!.HalfWidth);

    private static double[] Summed(double[] steps)
    {
        double level = 0;
        return Array.ConvertAll(steps, step => level += step);
    }
}
