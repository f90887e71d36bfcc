using MathNet.Numerics;

namespace Instrument.Statistics;

/// <summary>A probability distribution fitted to sorted readings.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Parameters">How many numbers were fitted.</param>
/// <param name="Cdf">The probability of a reading at or below a value.</param>
internal sealed record FittedDistribution(string Name, int Parameters, Func<double, double> Cdf)
{
    public static FittedDistribution Named(string name, double[] sorted) => name switch
    {
        "uniform" => Uniform(sorted),
        "laplace" => Laplace(sorted),
        "trapezoid" => Trapezoid(sorted),
        _ => Normal(sorted),
    };

    public static FittedDistribution Normal(double[] sorted)
    {
        (double mean, double variance, _) = Moments(sorted);
        double scale = Math.Sqrt(2 * variance);
        return new("normal", 2, x => SpecialFunctions.Erfc((mean - x) / scale) / 2);
    }

    public static FittedDistribution Uniform(double[] sorted)
    {
        double margin = (sorted[^1] - sorted[0]) / (sorted.Length - 1);
        double low = sorted[0] - margin;
        double high = sorted[^1] + margin;
        return new("uniform", 2, x => Math.Clamp((x - low) / (high - low), 0, 1));
    }

    public static FittedDistribution Laplace(double[] sorted)
    {
        double median = sorted[sorted.Length / 2];
        double scale = sorted.Average(x => Math.Abs(x - median));
        return new("laplace", 2, x => x < median ? Math.Exp((x - median) / scale) / 2 : 1 - (Math.Exp((median - x) / scale) / 2));
    }

    /// <summary>The sum of two uniform distributions; the kurtosis gives the wider one's share of the variance.</summary>
    public static FittedDistribution Trapezoid(double[] sorted)
    {
        (double mean, double variance, double excess) = Moments(sorted);
        double share = (1 + Math.Sqrt(Math.Clamp((-excess / 0.6) - 1, 0, 0.9999))) / 2;
        double a = Math.Sqrt(3 * variance * share);
        double b = Math.Sqrt(3 * variance * (1 - share));
        static double Ramp(double x) => x > 0 ? x * x : 0;
        return new("trapezoid", 3, x =>
            Math.Clamp(
                (Ramp(x - mean + a + b) - Ramp(x - mean + a - b) - Ramp(x - mean - a + b) + Ramp(x - mean - a - b)) / (8 * a * b), 0, 1));
    }

    private static (double Mean, double Variance, double Excess) Moments(double[] values)
    {
        double mean = values.Average();
        double second = 0;
        double fourth = 0;
        foreach (double value in values)
        {
            double square = (value - mean) * (value - mean);
            second += square;
            fourth += square * square;
        }

        return (mean, second / (values.Length - 1), (values.Length * fourth / (second * second)) - 3);
    }
}
