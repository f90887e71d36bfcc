using BenchmarkDotNet.Attributes;
using Instrument.Core.Yaml;
using Instrument.Evaluation.Combining;

namespace Instrument.Benchmarks;

/// <summary>
/// A million trials of the pressure transducer's budget, through its parsed formula, with the sorting and the other two methods.
/// </summary>
public class MonteCarloBenchmark
{
    private const string Transducer = """
        model: I / P
        inputs:
          I: { readings: [8.008, 8.008, 8.006, 8.006, 8.010, 8.006, 8.010, 8.006, 8.006, 8.006], uniform: 0.001 }
          P: { readings: [0.10001, 0.10001, 0.10000, 0.10000, 0.10002, 0.10000, 0.10002, 0.10000, 0.10000, 0.10000], uniform: 0.00001 }
        simultaneous: [[I, P]]
        independentReadings: true
        """;

    private readonly BudgetEvaluation _budget = new(new BudgetFile(YamlFile.Parse(Transducer, "transducer")), 0.95);

    [Benchmark]
    public double? MillionTrials() => _budget.Run(new() { Trials = 1_000_000 }).MonteCarlo.HalfWidth;
}
