namespace Instrument.Statistics;

/// <summary>One noise spectrum, up to its scale, and its weight before any reading is seen.</summary>
internal sealed record SpectrumShape(Func<double, double> At, double Prior, bool Wanders);

/// <summary>The kinds of noise that instruments make, each as a grid of corner frequencies and white floors.</summary>
internal static class ShapeFamilies
{
    public static List<SpectrumShape> For(int q)
    {
        List<SpectrumShape> shapes = [new(_ => 1, 0.2, false)];
        void Add(double weight, double lowestKnee, double highestKnee, int kneesPerOctave, Func<double, Func<double, double>[]> members, bool wanders = false)
        {
            List<Func<double, double>> family = [];
            for (int step = 0; Math.Pow(2, (double)step / kneesPerOctave) is var knee && knee <= highestKnee * 1.01; step++)
            {
                family.AddRange(knee >= lowestKnee * 0.99 ? members(knee) : []);
            }

            shapes.AddRange(family.ConvertAll(at => new SpectrumShape(at, weight / family.Count, wanders)));
        }

        Add(0.35, 1, 2 * q, 2, c => Each([0, 0.003, 0.03, 0.1, 0.3, 1], floor => j => Pole(j, c) + floor));
        Add(0.15, 1, 2 * q, 1, c => Each([6, 24], [0.03, 0.15, 0.6], (ratio, share) => j => Pole(j, c) + (share * (Pole(j, c * ratio) + 0.03))));
        Add(0.06, q / 4.0, 2 * q, 2, c => Each([2, 8, 32], rise => j => 1 + (rise * (1 - Pole(j, c)))));
        Add(0.1, 4, 2 * q, 2, c => Each([0.5, 1, 2, 4], [0.002, 0.1], (quality, floor) => j => Resonance(j / c, quality) + floor));
        Add(0.07, 4, 2 * q, 2, c => Each([0.0003, 0.003, 0.03], floor => j => (1 / (1 + Square(Square(Square(j / c))))) + floor));
        Add(0.07, 3, 2 * q, 2, c => Each([0.003, 0.03], floor => j => Boxcar(j / c) + floor));
        Add(0.1, 1, q, 2, c => Each([1, 2], [0, 0, 8], (power, rise) => j => Power(c / j, power) + 1 + (rise * (1 - Pole(j, q / 2.0)))), wanders: true);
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

    private static double Resonance(double x, double quality) => 1 / (Square(1 - (x * x)) + Square(x / quality));

    private static double Boxcar(double x) => Square(Math.Sin(Math.PI * x / 2) / (Math.PI * x / 2));
}
