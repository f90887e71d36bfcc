using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Instrument.Statistics;

/// <summary>The two Allan variances at one averaging factor, and how many differences went into each.</summary>
internal readonly record struct AllanEstimate(long Factor, double Plain, double PlainTerms, double Overlapping, double OverlappingTerms);

/// <summary>Puts 68.3 % limits around Allan deviations, from χ² with the degrees of freedom that the curve's local slope implies.</summary>
internal static class AllanLimits
{
    private const double Tail = 0.158655;
    private const int MinToShowPhaseNoise = 100;

    public static List<AllanPoint> Around(List<AllanEstimate> estimates, double interval)
    {
        List<AllanPoint> points = new(estimates.Count);
        for (int i = 0; i < estimates.Count; i++)
        {
            AllanEstimate estimate = estimates[i];

            // White phase noise gives far tighter limits than any other, and a few averages can fall as steeply by chance.
            double slope = Math.Max(Slope(estimates, i), estimate.PlainTerms < MinToShowPhaseNoise ? -1 : double.NegativeInfinity);
            (double low, double high) = Ratios(Degrees(estimate.PlainTerms + 2, 1, slope));
            (double overlappingLow, double overlappingHigh) =
                Ratios(Degrees(estimate.OverlappingTerms + (2 * estimate.Factor), estimate.Factor, slope));
            double plain = Math.Sqrt(estimate.Plain);
            double overlapping = Math.Sqrt(estimate.Overlapping);
            points.Add(new(
                estimate.Factor * interval,
                plain,
                plain * low,
                plain * high,
                overlapping,
                overlapping * overlappingLow,
                overlapping * overlappingHigh));
        }

        return points;
    }

    /// <summary>
    /// Of the variance against time, in logarithms, over the octaves before: the later ones are too noisy to name the noise.
    /// </summary>
    private static double Slope(List<AllanEstimate> estimates, int index)
    {
        int earlier = Math.Max(estimates.FindLastIndex(index, each => each.Factor * 4 <= estimates[index].Factor), 0);
        AllanEstimate from = estimates[earlier];
        AllanEstimate to = estimates[index > earlier ? index : Math.Min(index + 1, estimates.Count - 1)];
        double slope = Math.Log(to.Overlapping / from.Overlapping) / Math.Log((double)to.Factor / from.Factor);
        return double.IsFinite(slope) ? slope : -1;
    }

    /// <summary>
    /// Howe, Allan and Barnes's formulas for n phase points (NIST SP 1065, table 5). The plain estimate is the case m = 1 of fewer points.
    /// </summary>
    private static double Degrees(double n, double m, double slope)
    {
        double degrees = slope switch
        {
            < -1.5 => (n + 1) * (n - (2 * m)) / (2 * (n - m)),
            < -0.5 => ((3 * (n - 1) / (2 * m)) - (2 * (n - 2) / n)) * 4 * m * m / ((4 * m * m) + 5),
            < 0.5 => m == 1 ? 2 * (n - 2) * (n - 2) / ((2.3 * n) - 4.9) : 5 * n * n / (4 * m * (n + (3 * m))),
            _ => (n - 2) / m * (((n - 1) * (n - 1)) - (3 * m * (n - 1)) + (4 * m * m)) / ((n - 3) * (n - 3)),
        };
        return double.IsFinite(degrees) ? Math.Clamp(degrees, 1, Math.Max(n - (2 * m), 1)) : 1;
    }

    private static (double Low, double High) Ratios(double degrees) =>
        (Math.Sqrt(degrees / ChiSquare(degrees, 1 - Tail)), Math.Sqrt(degrees / ChiSquare(degrees, Tail)));

    // Wilson and Hilferty's cube root is exact to five digits from 100 degrees on, where the gamma function gets slow.
    private static double ChiSquare(double degrees, double p) => degrees < 100
        ? Brent.FindRoot(x => SpecialFunctions.GammaLowerRegularized(degrees / 2, x / 2) - p, 0, 200)
        : degrees * Math.Pow(1 - (2 / (9 * degrees)) + (Normal.InvCDF(0, 1, p) * Math.Sqrt(2 / (9 * degrees))), 3);
}
