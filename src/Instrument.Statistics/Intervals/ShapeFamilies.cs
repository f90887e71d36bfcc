namespace Instrument.Statistics;

/// <summary>One noise spectrum, up to its scale, and its weight before any reading is seen.</summary>
internal sealed record SpectrumShape(Func<double, double> At, double Prior, bool Wanders);

/// <summary>The kinds of noise that instruments make, each as a grid of corner frequencies and white floors.</summary>
internal static class ShapeFamilies
{
    private const double WhitePrior = 0.157;

    /// <param name="q">The number of cosine coefficients; knees are in the same unit, half-periods per record.</param>
    public static List<SpectrumShape> For(int q) =>
    [
        new(_ => 1, WhitePrior, Wanders: false),
        .. Stationary(q).SelectMany(family => family.Shapes(wanders: false)),
        .. Wandering(q).SelectMany(family => family.Shapes(wanders: true)),
    ];

    private static Family[] Stationary(int q) =>
    [
        // One time constant: near the record's length, shorter, and on a white floor.
        new(Prior: 0.025, 1, 3, 2, c => Each([0, 0.003], floor => j => Pole(j, c) + floor)),
        new(Prior: 0.145, 4, 2 * q, 2, c => Each([0, 0.003], floor => j => Pole(j, c) + floor)),
        new(Prior: 0.05, 1, 2 * q, 2, c => Each([0.03, 0.1, 0.3, 1], floor => j => Pole(j, c) + floor)),

        // Two time constants; one under filtered noise.
        new(Prior: 0.11, 1, 2 * q, 1, c =>
            Each([6, 24], [0.03, 0.15, 0.6], (ratio, share) => j => Pole(j, c) + (share * (Pole(j, c * ratio) + 0.03)))),
        new(Prior: 0.08, 2, 16, 1, c =>
            Each([6, 12, 24], [0.1, 0.3], (ratio, share) => j => Pole(j, c) + (share / (1 + Square(Square(j / (c * ratio))))))),

        // Chopping, mild and strong.
        new(Prior: 0.15, q / 4.0, 2 * q, 2, c => Each([2, 8, 32], rise => j => Rising(j, c, rise))),
        new(Prior: 0.003, q / 4.0, 2 * q, 2, c => Each([128, 512], rise => j => Rising(j, c, rise))),

        // Ringing, a steep filter, a moving average.
        new(Prior: 0.105, 4, 2 * q, 2, c => Each([0.5, 1, 2, 4], [0.002, 0.1], (quality, floor) => j => Resonance(j / c, quality) + floor)),
        new(Prior: 0.025, 4, 2 * q, 2, c => Each([0.0003, 0.003, 0.03], floor => j => (1 / (1 + Square(Square(Square(j / c))))) + floor)),
        new(Prior: 0.032, 3, 2 * q, 2, c => Each([0.003, 0.03], floor => j => Boxcar(j / c) + floor)),
    ];

    private static Family[] Wandering(int q) =>
    [
        // Long memory, flicker, a random walk, and one that also drifts.
        new(Prior: 0.006, 1, 2 * q, 1, c => [j => Math.Pow(c / j, 0.6) + 1]),
        new(Prior: 0.03, 1, 2 * q, 2, c => [j => (c / j) + 1]),
        new(Prior: 0.045, 1, 2 * q, 2, c => [j => Square(c / j) + 1]),
        new(Prior: 0.02, 1, q / 2.0, 2, c => [j => (Square(c / j) * (1 + (2 / (1 + Square(j * j))))) + 1]),

        // A cycle about as long as the record.
        new(Prior: 0.015, 1.4, Math.Min(2.83, q), 2, c =>
            Each([4, 12, 40], height => j => (height / (1 + Square(j * j * j / (c * c * c)))) + 1)),

        // Flicker or a random walk under a counter's rising noise.
        new(Prior: 0.014, 1, q / 2.0, 2, c => Each([1, 2], power => j => Power(c / j, power) + Rising(j, q / 2.0, 8))),
        new(Prior: 0.021, 1, q / 2.0, 2, c => Each([1, 2], [64, 256], (power, rise) => j => Power(c / j, power) + Rising(j, q, rise))),
    ];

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
    private sealed record Family(
        double Prior, double MinKnee, double MaxKnee, int KneesPerOctave, Func<double, Func<double, double>[]> AtKnee)
    {
        public List<SpectrumShape> Shapes(bool wanders)
        {
            List<Func<double, double>> members = [];
            for (int step = 0; Math.Pow(2, (double)step / KneesPerOctave) is var knee && knee <= MaxKnee * 1.01; step++)
            {
                members.AddRange(knee >= MinKnee * 0.99 ? AtKnee(knee) : []);
            }

            return members.ConvertAll(at => new SpectrumShape(at, Prior / members.Count, wanders));
        }
    }
}
