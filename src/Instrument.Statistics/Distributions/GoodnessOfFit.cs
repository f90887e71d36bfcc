using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Instrument.Statistics;

/// <summary>Tests of fit on sorted, independent readings, at least 12 of them.</summary>
internal static class GoodnessOfFit
{
    /// <summary>Pearson's χ² over bins of equal width, with neighbours pooled until each expects five readings.</summary>
    public static LawTest ChiSquare(double[] sorted, FittedDistribution fitted)
    {
        int n = sorted.Length;
        int bins = Math.Clamp((int)Math.Round(1.37 * Math.Pow(n, 0.4)), 6, 24);
        double statistic = 0;
        int pooled = 0;
        int counted = 0;
        double expectedSoFar = 0;
        for (int bin = 1; bin <= bins; bin++)
        {
            double edge = sorted[0] + ((sorted[^1] - sorted[0]) * bin / bins);
            double below = bin == bins ? n : n * fitted.Cdf(edge);
            if (bin == bins || (below - expectedSoFar >= 5 && n - below >= 5))
            {
                int observed = bin == bins ? n - counted : CountUpTo(sorted.AsSpan(counted), edge);
                statistic += Math.Pow(observed - (below - expectedSoFar), 2) / (below - expectedSoFar);
                pooled++;
                counted += observed;
                expectedSoFar = below;
            }
        }

        // A distribution that puts everything in one bin cannot be tested, and is no fit either.
        double p =
            pooled < 2 ? 0 : SpecialFunctions.GammaUpperRegularized(Math.Max(pooled - 1 - fitted.Parameters, 1) / 2.0, statistic / 2);
        return new(fitted.Name, "chi-square", statistic, p);
    }

    /// <summary>With Royston's (1992) approximations of the weights and of the distribution of W.</summary>
    public static LawTest ShapiroWilk(double[] sorted)
    {
        int n = sorted.Length;
        double[] scores = new double[n / 2];
        double total = 0;
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = -Normal.InvCDF(0, 1, (i + 0.625) / (n + 0.25));
            total += 2 * scores[i] * scores[i];
        }

        double u = 1 / Math.Sqrt(n);
        double first = (scores[0] / Math.Sqrt(total)) + Polynomial.Evaluate(u, 0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056);
        double second = (scores[1] / Math.Sqrt(total)) + Polynomial.Evaluate(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633);
        double rest = Math.Sqrt(
            (1 - (2 * first * first) - (2 * second * second)) / (total - (2 * scores[0] * scores[0]) - (2 * scores[1] * scores[1])));
        double sum = 0;
        for (int i = 0; i < scores.Length; i++)
        {
            double weight = i switch { 0 => first, 1 => second, _ => scores[i] * rest };
            sum += weight * (sorted[n - 1 - i] - sorted[i]);
        }

        double mean = sorted.Average();
        double w = Math.Min(sum * sum / sorted.Sum(x => (x - mean) * (x - mean)), 1 - 1e-15);
        double log = Math.Log(n);
        double z = (Math.Log(1 - w) - Polynomial.Evaluate(log, -1.5861, -0.31082, -0.083751, 0.0038915))
            / Math.Exp(Polynomial.Evaluate(log, -0.4803, -0.082676, 0.0030302));
        return new("normal", "shapiro-wilk", w, Normal.CDF(0, 1, -z));
    }

    /// <summary>With Dallal and Wilkinson's (1986) approximation of p, which is accurate below 0.1 and rough above.</summary>
    public static LawTest Lilliefors(double[] sorted, FittedDistribution normal)
    {
        double n = sorted.Length;
        double distance = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            double expected = normal.Cdf(sorted[i]);
            distance = Math.Max(distance, Math.Max(((i + 1) / n) - expected, expected - (i / n)));
        }

        (double d, double m) = n > 100 ? (distance * Math.Pow(n / 100, 0.49), 100) : (distance, n);
        double p = Math.Exp((-7.01256 * d * d * (m + 2.78019)) + (2.99587 * d * Math.Sqrt(m + 2.78019)) - 0.122119
            + (0.974598 / Math.Sqrt(m)) + (1.67997 / m));
        return new("normal", "lilliefors", distance, Math.Min(p, 1));
    }

    private static int CountUpTo(ReadOnlySpan<double> sorted, double edge)
    {
        int count = 0;
        while (count < sorted.Length && sorted[count] <= edge)
        {
            count++;
        }

        return count;
    }
}
