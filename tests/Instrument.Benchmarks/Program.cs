using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Instrument.Benchmarks;

switch (args)
{
    case ["programs", string instrument]:
        await WholePrograms.Compare(Path.GetFullPath(instrument));
        return;
    case ["bare-serial", string port, string bytes]:
        SerialRace.ReadBare(port, long.Parse(bytes, CultureInfo.InvariantCulture));
        return;
}

// In process, so that a run needs no second build of the solution.
IConfig config = DefaultConfig.Instance
    .AddJob(Job.Default.WithWarmupCount(4).WithIterationCount(10).WithToolchain(InProcessEmitToolchain.Instance))
    .AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(StreamingBenchmark).Assembly).Run(args, config);
