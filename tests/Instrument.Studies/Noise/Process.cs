using static Instrument.Studies.Noise.Filter;

namespace Instrument.Studies.Noise;

/// <summary>A noise of mean zero, as a sum of independent parts.</summary>
internal sealed class Process(string name, params Filter[] parts)
{
    /// <summary>The noises on which the interval was developed.</summary>
    public static IReadOnlyList<Process> Main { get; } =
    [
        new("white", White()),
        new("AR(0.5)", Ar(0.5)),
        new("AR(0.8)", Ar(0.8)),
        new("AR(0.9)", Ar(0.9)),
        new("AR(0.99)", Ar(0.99)),
        new("average of 5", Boxcar(5)),
        new("average of 20", Boxcar(20)),
        new("Butterworth, 4th order", Butterworth(4, 0.1)),
        new("resonance", Resonance(0.9, 0.5)),
        new("MA(−0.6)", new Filter([1, -0.6], [])),
        new("AR(−0.5)", Ar(-0.5)),
        new("white + AR(0.9)", White(), Ar(0.9, 0.25)),
        new("white + AR(0.99)", White(), Ar(0.99, 0.05)),
        new("white + AR(0.8) + AR(0.995)", White(), Ar(0.8, 0.5), Ar(0.995, 0.05)),
        new("AR(0.8), Laplace", Ar(0.8, draw: Laplace)),
    ];

    /// <summary>Other kinds, as a check that the interval is not fitted to the main set alone.</summary>
    public static IReadOnlyList<Process> Further { get; } =
    [
        new("uniform", White(draw: Uniform)),
        new("Laplace", White(draw: Laplace)),
        new("exponential", White(draw: Exponential)),
        new("AR(0.3)", Ar(0.3)),
        new("AR(0.96)", Ar(0.96)),
        new("average of 50", Boxcar(50)),
        new("Butterworth, 2nd order", Butterworth(2, 0.05)),
        new("Butterworth, 8th order", Butterworth(8, 0.3)),
        new("sharp resonance", Resonance(0.96, 0.25)),
        new("white + fast resonance", White(), Resonance(0.9, 2)),
        new("MA(−0.9)", new Filter([1, -0.9], [])),
        new("white + AR(0.97)", White(), Ar(0.97, 0.15)),
        new("AR(−0.5) + AR(0.95)", Ar(-0.5), Ar(0.95, 0.1)),
        new("average of 10 + AR(0.98)", Boxcar(10), Ar(0.98, 0.3)),
    ];

    /// <summary>Noises that shaped neither the priors nor the cleaning. Tune nothing on them, or they stop being a test.</summary>
    public static IReadOnlyList<Process> HeldOut { get; } =
    [
        new("AR(0.65), uniform", Ar(0.65, draw: Uniform)),
        new("two poles", new Filter([1], [1.45, -0.51])),
        new("pole and zero", new Filter([1, -0.55], [0.87])),
        new("triangular window of 7", new Filter([1, 2, 3, 4, 3, 2, 1], [])),
        new("echo after 6", new Filter([1, 0, 0, 0, 0, 0, 0.7], [])),
        new("Butterworth, 3rd order + white", Butterworth(3, 0.17), White(0.2)),
        new("average of 3 + AR(0.93)", Boxcar(3), Ar(0.93, 0.4)),
        new("resonance + AR(0.7)", Resonance(0.85, 1.1), Ar(0.7, 0.5)),
    ];

    public string Name => name;

    public double Spread => Math.Sqrt(parts.Sum(part => part.Variance));

    public static Process Named(string name) => Main.Concat(Further).Concat(HeldOut).Single(process => process.Name == name);

    /// <summary>
    /// Each process at each length that gives every part at least six effective readings: a shorter record cannot show the part.
    /// </summary>
    public static IEnumerable<(Process Process, int N)> Cells(IEnumerable<Process> processes, params int[] sizes) =>
        processes.SelectMany(process => sizes.Where(process.Shows).Select(n => (process, n)));

    public double UOfMean(int n) => Math.Sqrt(parts.Sum(part => part.VarianceOfMean(n)));

    /// <summary>The standard deviation of a weighted sum of the readings.</summary>
    public double SpreadOf(double[] weights) => Math.Sqrt(parts.Sum(part => part.VarianceOf(weights)));

    public double[] Draw(int n, Random random)
    {
        double[] record = new double[n];
        Array.ForEach(parts, part => part.AddTo(record, random));
        return record;
    }

    private bool Shows(int n) => parts.All(part => part.Variance / part.VarianceOfMean(n) >= 6);
}
