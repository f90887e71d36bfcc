using System.Numerics;
using System.Runtime.CompilerServices;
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
    /// Replaces each t by P(|T| ≤ t), from the finite series for whole ν (Abramowitz and Stegun 26.7.3).
    /// That is many times quicker than the beta function.
    /// </summary>
    public static void ToInside(Span<double> t, int nu)
    {
        int lanes = Vector<double>.Count;
        Span<double> cosSquared = stackalloc double[(t.Length + lanes - 1) / lanes * lanes];
        Span<double> sums = stackalloc double[cosSquared.Length];
        for (int i = 0; i < t.Length; i++)
        {
            cosSquared[i] = nu / (nu + (t[i] * t[i]));
        }

        SumSeries(Vectors.Whole(cosSquared), nu, Vectors.Whole(sums));
        for (int i = 0; i < t.Length; i++)
        {
            double sin = t[i] / Math.Sqrt(nu + (t[i] * t[i]));
            t[i] = nu % 2 == 0 ? sin * sums[i] : 2 / Math.PI * (Math.Asin(sin) + (sin * Math.Sqrt(cosSquared[i]) * sums[i]));
        }
    }

    /// <summary>P(|T| > t) by Wallace's normal approximation, which is close enough for a test of significance.</summary>
    public static double RoughOutside(double t, double nu) =>
        SpecialFunctions.Erfc(Math.Sqrt(nu * Math.Log(1 + (t * t / nu)) / 2) * ((8 * nu) + 1) / ((8 * nu) + 3));

    // By Horner's rule, from the last term.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumSeries(ReadOnlySpan<Vector<double>> cosSquared, int nu, Span<Vector<double>> sums)
    {
        for (int k = nu; k >= 2; k -= 2)
        {
            Vector<double> ratio = new((k - 1.0) / k);
            for (int v = 0; v < sums.Length; v++)
            {
                sums[v] = Vector.MultiplyAddEstimate(cosSquared[v] * ratio, sums[v], Vector<double>.One);
            }
        }
    }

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
