namespace Instrument.Statistics;

/// <summary>One noise spectrum, up to its scale, and its weight before any reading is seen.</summary>
internal sealed record SpectrumShape(Func<double, double> At, double Prior, bool Wanders);

/// <summary>The kinds of noise that instruments make, each as a grid of corner frequencies and white floors.</summary>
internal static class ShapeFamilies
{
    public static List<SpectrumShape> For(int q)
    {
        List<SpectrumShape> shapes = [new(_ => 1, 0.157, false)];
        void Add(double weight, double lowestKnee, double highestKnee, int kneesPerOctave, Func<double, Func<double, double>[]> members, bool wanders = false)
        {
            List<Func<double, double>> family = [];
            for (int step = 0; Math.Pow(2, (double)step / kneesPerOctave) is var knee && knee <= highestKnee * 1.01; step++)
            {
                family.AddRange(knee >= lowestKnee * 0.99 ? members(knee) : []);
            }

            shapes.AddRange(family.ConvertAll(at => new SpectrumShape(at, weight / family.Count, wanders)));
        }

        // Stationary noise: a time constant alone or on a floor, two of them, one under filtered noise,
        // chopping, ringing, a steep filter, a moving average.
        Add(0.025, 1, 3, 2, c => Each([0, 0.003], floor => j => Pole(j, c) + floor));
        Add(0.145, 4, 2 * q, 2, c => Each([0, 0.003], floor => j => Pole(j, c) + floor));
        Add(0.05, 1, 2 * q, 2, c => Each([0.03, 0.1, 0.3, 1], floor => j => Pole(j, c) + floor));
        Add(0.11, 1, 2 * q, 1, c => Each([6, 24], [0.03, 0.15, 0.6], (ratio, share) => j => Pole(j, c) + (share * (Pole(j, c * ratio) + 0.03))));
        Add(0.08, 2, 16, 1, c => Each([6, 12, 24], [0.1, 0.3], (ratio, share) => j => Pole(j, c) + (share / (1 + Square(Square(j / (c * ratio)))))));
        Add(0.15, q / 4.0, 2 * q, 2, c => Each([2, 8, 32], rise => j => Rising(j, c, rise)));
        Add(0.003, q / 4.0, 2 * q, 2, c => Each([128, 512], rise => j => Rising(j, c, rise)));
        Add(0.105, 4, 2 * q, 2, c => Each([0.5, 1, 2, 4], [0.002, 0.1], (quality, floor) => j => Resonance(j / c, quality) + floor));
        Add(0.025, 4, 2 * q, 2, c => Each([0.0003, 0.003, 0.03], floor => j => (1 / (1 + Square(Square(Square(j / c))))) + floor));
        Add(0.032, 3, 2 * q, 2, c => Each([0.003, 0.03], floor => j => Boxcar(j / c) + floor));

        // Wander: long memory, flicker, a random walk, one that also drifts, a cycle about as long as the record,
        // and either of the middle two under a counter's rising noise.
        Add(0.006, 1, 2 * q, 1, c => [j => Math.Pow(c / j, 0.6) + 1], wanders: true);
        Add(0.03, 1, 2 * q, 2, c => [j => (c / j) + 1], wanders: true);
        Add(0.045, 1, 2 * q, 2, c => [j => Square(c / j) + 1], wanders: true);
        Add(0.02, 1, q / 2.0, 2, c => [j => (Square(c / j) * (1 + (2 / (1 + Square(j * j))))) + 1], wanders: true);
        Add(0.015, 1.4, Math.Min(2.83, q), 2, c => Each([4, 12, 40], height => j => (height / (1 + Square(j * j * j / (c * c * c)))) + 1), wanders: true);
        Add(0.014, 1, q / 2.0, 2, c => Each([1, 2], power => j => Power(c / j, power) + Rising(j, q / 2.0, 8)), wanders: true);
        Add(0.021, 1, q / 2.0, 2, c => Each([1, 2], [64, 256], (power, rise) => j => Power(c / j, power) + Rising(j, q, rise)), wanders: true);
        return shapes;
    }

    private static Func<double, double>[] Each(double[] values, Func<double, Func<double, double>> shape) => Array.ConvertAll(values, value => shape(value));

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
}
