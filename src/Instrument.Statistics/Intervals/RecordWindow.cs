namespace Instrument.Statistics;

/// <summary>How much of each frequency reaches the mean of a record: the sinc² window, as a quadrature rule.</summary>
internal static class RecordWindow
{
    private static readonly (double J, double Mean, double Allan)[] Nodes = BuildNodes();

    /// <summary>
    /// A spectrum's average under the window. A wandering spectrum has no variance of the mean; it gives its Allan variance
    /// at the record's length, which says how well the next record will agree.
    /// </summary>
    public static double Average(Func<double, double> spectrum, bool wanders)
    {
        double sum = 0;
        foreach ((double j, double mean, double allan) in Nodes)
        {
            sum += spectrum(j) * (wanders ? allan : mean);
        }

        return sum;
    }

    // The window's lobes are followed up to j = 12; beyond, only their average matters.
    private static (double, double, double)[] BuildNodes()
    {
        const double Step = 0.2;
        const int Fine = 60;
        const int Coarse = 28;
        const double Ratio = 1.2;
        var nodes = new (double, double, double)[Fine + Coarse];
        for (int i = 0; i < Fine; i++)
        {
            double j = (i + 0.5) * Step;
            double sin = Math.Sin(Math.PI * j / 2);
            double weight = Step * Math.Pow(sin / (Math.PI * j / 2), 2);
            nodes[i] = (j, weight, 2 * sin * sin * weight);
        }

        for (int i = 0; i < Coarse; i++)
        {
            double from = Fine * Step * Math.Pow(Ratio, i);
            double weight = 2 / (Math.PI * Math.PI * from) * (1 - (1 / Ratio));
            nodes[Fine + i] = (from * Math.Sqrt(Ratio), weight, 1.5 * weight);
        }

        return nodes;
    }
}
