using System.Numerics;
using System.Runtime.CompilerServices;

namespace Instrument.Statistics;

/// <summary>Legendre's polynomials up to the cubic, for u from −1 to 1. Unlike powers, they are nearly independent.</summary>
internal static class Legendre
{
    public static double At(int degree, double u) =>
        degree switch { 0 => 1, 1 => u, 2 => (1.5 * u * u) - 0.5, _ => ((2.5 * u * u) - 1.5) * u };

    public static double Series(ReadOnlySpan<double> coefficients, double u) =>
        coefficients[0] + (coefficients[1] * u) + (coefficients[2] * At(2, u)) + (coefficients[3] * At(3, u));

    /// <summary>One of the polynomials at a whole number of vectors of points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(int degree, ReadOnlySpan<double> points, Span<double> values)
    {
        ReadOnlySpan<Vector<double>> u = Vectors.Whole(points);
        Span<Vector<double>> p = Vectors.Whole(values)[..u.Length];
        if (degree == 0)
        {
            p.Fill(Vector<double>.One);
        }
        else if (degree == 1)
        {
            u.CopyTo(p);
        }
        else
        {
            for (int v = 0; v < u.Length; v++)
            {
                p[v] = degree == 2 ? (1.5 * u[v] * u[v]) - new Vector<double>(0.5) : ((2.5 * u[v] * u[v]) - new Vector<double>(1.5)) * u[v];
            }
        }
    }
}
