namespace Instrument.Statistics;

/// <summary>One noise spectrum, up to its scale, and its weight before any reading is seen.</summary>
internal sealed record SpectrumShape(Func<double, double> At, double Prior, ShapeFamily Family);

/// <summary>A kind of noise, and the weight that its shapes share.</summary>
internal sealed record ShapeFamily(string Name, double Prior, bool Wanders);

/// <summary>The kinds of noise that instruments make, each as a grid of corner frequencies and white floors.</summary>
internal static class ShapeFamilies
{
    public static ShapeFamily White { get; } = new("white", 0.157, Wanders: false);

    /// <param name="q">The number of cosine coefficients; knees are in the same unit, half-periods per record.</param>
    public static List<SpectrumShape> For(int q) => [new(_ => 1, White.Prior, White), .. Grids(q).SelectMany(grid => grid.Shapes())];

    /// <summary>The study `priors` shows what each weight buys, and what it costs.</summary>
    private static Grid[] Grids(int q) =>
    [
        new(Stationary("one time constant, near the record's length", 0.025), 1, 3, 2,
            c => Each([0, 0.003], floor => j => Pole(j, c) + floor)),
        new(Stationary("one time constant, shorter", 0.145), 4, 2 * q, 2, c => Each([0, 0.003], floor => j => Pole(j, c) + floor)),
        new(Stationary("one time constant on a white floor", 0.05), 1, 2 * q, 2, c =>
            Each([0.03, 0.1, 0.3, 1], floor => j => Pole(j, c) + floor)),
        new(Stationary("two time constants", 0.11), 1, 2 * q, 1, c =>
            Each([6, 24], [0.03, 0.15, 0.6], (ratio, share) => j => Pole(j, c) + (share * (Pole(j, c * ratio) + 0.03)))),
        new(Stationary("a time constant under filtered noise", 0.08), 2, 16, 1, c =>
            Each([6, 12, 24], [0.1, 0.3], (ratio, share) => j => Pole(j, c) + (share / (1 + Square(Square(j / (c * ratio))))))),
        new(Stationary("mild chopping", 0.15), q / 4.0, 2 * q, 2, c => Each([2, 8, 32], rise => j => Rising(j, c, rise))),
        new(Stationary("strong chopping", 0.003), q / 4.0, 2 * q, 2, c => Each([128, 512], rise => j => Rising(j, c, rise))),
        new(Stationary("ringing", 0.105), 4, 2 * q, 2, c =>
            Each([0.5, 1, 2, 4], [0.002, 0.1], (quality, floor) => j => Resonance(j / c, quality) + floor)),
        new(Stationary("a steep filter", 0.025), 4, 2 * q, 2, c =>
            Each([0.0003, 0.003, 0.03], floor => j => (1 / (1 + Square(Square(Square(j / c))))) + floor)),
        new(Stationary("a moving average", 0.032), 3, 2 * q, 2, c => Each([0.003, 0.03], floor => j => Boxcar(j / c) + floor)),

        new(Wandering("long memory", 0.006), 1, 2 * q, 1, c => [j => Math.Pow(c / j, 0.6) + 1]),
        new(Wandering("flicker", 0.03), 1, 2 * q, 2, c => [j => (c / j) + 1]),
        new(Wandering("a random walk", 0.045), 1, 2 * q, 2, c => [j => Square(c / j) + 1]),
        new(Wandering("a random walk that drifts", 0.02), 1, q / 2.0, 2, c => [j => (Square(c / j) * (1 + (2 / (1 + Square(j * j))))) + 1]),
        new(Wandering("a cycle about as long as the record", 0.015), 1.4, Math.Min(2.83, q), 2, c =>
            Each([4, 12, 40], height => j => (height / (1 + Square(j * j * j / (c * c * c)))) + 1)),
        new(Wandering("wander under a counter's noise", 0.014), 1, q / 2.0, 2, c =>
            Each([1, 2], power => j => Power(c / j, power) + Rising(j, q / 2.0, 8))),
        new(Wandering("wander under a counter's steep noise", 0.021), 1, q / 2.0, 2, c =>
            Each([1, 2], [64, 256], (power, rise) => j => Power(c / j, power) + Rising(j, q, rise))),
    ];

    private static ShapeFamily Stationary(string name, double prior) => new(name, prior, Wanders: false);

    private static ShapeFamily Wandering(string name, double prior) => new(name, prior, Wanders: true);

    private static Func<double, double>[] Each(double[] values, Func<double, Func<double, double>> shape) =>
        Array.ConvertAll(values, value => shape(value));

    private static Func<double, double>[] Each(double[] first, double[] second, Func<double, double, Func<double, double>> shape)
    {
        List<Func<double, double>> all = [];
        foreach (double a in first)
        {
            all.AddRange(Each(second, b => shape(a, b)));
        }

        return [.. all];
    }

    private static double Square(double x) => x * x;

    private static double Power(double x, double power) => power == 1 ? x : x * x;

    private static double Pole(double j, double knee) => 1 / (1 + Square(j / knee));

    private static double Rising(double j, double knee, double rise) => 1 + (rise * (1 - Pole(j, knee)));

    private static double Resonance(double x, double quality) => 1 / (Square(1 - (x * x)) + Square(x / quality));

    private static double Boxcar(double x) => Square(Math.Sin(Math.PI * x / 2) / (Math.PI * x / 2));

    /// <summary>Shapes that share a prior weight equally. <paramref name="AtKnee"/> gives those of one corner frequency.</summary>
    private sealed record Grid(
        ShapeFamily Family, double MinKnee, double MaxKnee, int KneesPerOctave, Func<double, Func<double, double>[]> AtKnee)
    {
        public List<SpectrumShape> Shapes()
        {
            List<Func<double, double>> members = [];
            for (int step = 0; Math.Pow(2, (double)step / KneesPerOctave) is var knee && knee <= MaxKnee * 1.01; step++)
            {
                members.AddRange(knee >= MinKnee * 0.99 ? AtKnee(knee) : []);
            }

            return members.ConvertAll(at => new SpectrumShape(at, Family.Prior / members.Count, Family));
        }
    }
}
