using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>
/// The midrange for a uniform distribution and the median for Laplace's. Their formulas fail on correlated, coarse or detrended readings,
/// so there none is offered.
/// </summary>
internal static class CentreEstimators
{
    private const double MinIndependence = 0.8;
    private const int EdgeReadings = 8;

    public static CentreEstimate? For(string distribution, CleanedRecord record, FirstZero sums, double? step, double p)
    {
        if (distribution is not ("uniform" or "laplace") || sums.NEff < MinIndependence * record.Count || step is not null
            || record.Model.Degree > 0 || record.Model.Tones.Count > 0)
        {
            return null;
        }

        double[] values = [.. record.Residual.Where((_, i) => record.Used[i])];
        CentreEstimate? estimate = distribution == "uniform" ? Midrange(values, sums.NEff, p) : Median(values, sums, p);
        return estimate is null ? null : estimate with { Value = record.Mean() + estimate.Value };
    }

    /// <summary>The error over the range V exceeds c with probability (1 + 2c)^(1 − n), which makes k about 2.1.</summary>
    public static CentreEstimate? Midrange(double[] values, double n, double p)
    {
        double Rank(int order) => ArrayStatistics.OrderStatisticInplace(values, order);
        double low = Rank(1);
        double high = Rank(values.Length);
        double range = high - low;

        // Edges that a little other noise has rounded pass the χ² test, yet ruin the midrange.
        double edges = Rank(1 + EdgeReadings) - low + high - Rank(values.Length - EdgeReadings);
        if (edges > 1.6 * 2 * EdgeReadings * range / values.Length)
        {
            return null;
        }

        double u = range / Math.Sqrt(2) * Math.Sqrt(n + 1) / ((n - 1) * Math.Sqrt(n + 2));
        double halfWidth = range * (Math.Pow(1 - p, -1 / (n - 1)) - 1) / 2;
        return new("midrange", (low + high) / 2, u, halfWidth / u, halfWidth);
    }

    /// <summary>
    /// u_A/√2 is the limit for long records of an exact Laplace distribution; the interval is never narrower than the ranks allow under any
    /// distribution.
    /// </summary>
    private static CentreEstimate Median(double[] values, FirstZero sums, double p)
    {
        double u = sums.UA / Math.Sqrt(2);
        double reach = Math.Min(StudentDistribution.NormalFactor(p) / (2 * Math.Sqrt(sums.NEff)), 0.5);
        double median = OrderStatistic.Median(values);
        double byRanks = Math.Max(
            ArrayStatistics.QuantileInplace(values, 0.5 + reach) - median, median - ArrayStatistics.QuantileInplace(values, 0.5 - reach));
        double halfWidth = Math.Max(StudentDistribution.Factor(p, sums.NuEff) * u, byRanks);
        return new("median", median, u, halfWidth / u, halfWidth);
    }
}
