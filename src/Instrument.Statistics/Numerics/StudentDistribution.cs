using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Instrument.Statistics;

/// <summary>Student's t, always two-sided.</summary>
internal static class StudentDistribution
{
    // The incomplete beta function loses digits beyond this, where the distribution is normal to six.
    private const double NormalBeyond = 1e6;

    public static double NormalFactor(double p) => -Normal.InvCDF(0, 1, (1 - p) / 2);

    /// <summary>The coverage factor t_p(ν), for any ν above zero.</summary>
    public static double Factor(double p, double nu)
    {
        double normal = NormalFactor(p);
        return nu > NormalBeyond ? normal : Math.Exp(Solve(log => Outside(Math.Exp(log), nu) - (1 - p), Math.Log(normal), 0.25));
    }

    /// <summary>The ν at which t_p(ν) equals k, or null where no finite ν does.</summary>
    public static double? DegreesFor(double p, double k) =>
        Outside(k, NormalBeyond) >= 1 - p ? null : Math.Exp(Solve(log => Outside(k, Math.Exp(log)) - (1 - p), Math.Log(0.01), 4));

    /// <summary>
    /// P(|T| ≤ t) by the finite series for whole ν (Abramowitz and Stegun 26.7.3), several times quicker than the beta function.
    /// </summary>
    public static double Inside(double t, int nu)
    {
        double cosSquared = nu / (nu + (t * t));
        double sin = t / Math.Sqrt(nu + (t * t));
        double sum = 0;
        double term = 1;
        for (int k = 2 + (nu % 2); k <= nu; k += 2)
        {
            sum += term;
            term *= cosSquared * ((k - 1.0) / k);
        }

        return nu % 2 == 0 ? sin * sum : 2 / Math.PI * (Math.Asin(sin) + (sin * Math.Sqrt(cosSquared) * sum));
    }

    /// <summary>P(|T| > t) by Wallace's normal approximation, which is close enough for a test of significance.</summary>
    public static double RoughOutside(double t, double nu) =>
        SpecialFunctions.Erfc(Math.Sqrt(nu * Math.Log(1 + (t * t / nu)) / 2) * ((8 * nu) + 1) / ((8 * nu) + 3));

    private static double Outside(double t, double nu) => SpecialFunctions.BetaRegularized(nu / 2, 0.5, nu / (nu + (t * t)));

    /// <summary>The root of a falling function at or above a start.</summary>
    private static double Solve(Func<double, double> falling, double low, double step)
    {
        if (falling(low) <= 0)
        {
            return low;
        }

        while (falling(low + step) > 0 && step < 100)
        {
            low += step;
            step = 2 * step;
        }

        return Brent.TryFindRoot(falling, low, low + step, 1e-11, 100, out double root) ? root : low + step;
    }
}
