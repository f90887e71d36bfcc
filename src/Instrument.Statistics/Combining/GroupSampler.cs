using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Instrument.Statistics;

/// <summary>
/// Draws a group's errors. Correlated ones begin as normal values, and are then bent to their own distributions (a Gaussian copula).
/// </summary>
internal sealed class GroupSampler(ErrorGroup group, int batch)
{
    private const int HermiteTerms = 24;

    private readonly double[][] _root = Root(group);
    private readonly double[][] _normals =
        [.. Enumerable.Range(0, group.Terms.Count == 1 ? 0 : group.Terms.Count).Select(_ => new double[batch])];

    /// <param name="random">The random numbers.</param>
    /// <param name="inputs">Each input's trials, to which the errors are added.</param>
    /// <param name="errors">Room for one batch.</param>
    /// <param name="widening">Room for another.</param>
    public void AddTo(Random random, double[][] inputs, double[] errors, double[] widening)
    {
        Array.ForEach(_normals, values => ErrorLaw.Normal.Draw(random, values));
        if (group.Terms.Any(term => term.IsStudent))
        {
            // One draw of the unknown spread for the whole group makes it a multivariate t.
            Gamma.Samples(random, widening, group.Nu / 2, group.Nu / 2);
            foreach (ref double factor in widening.AsSpan())
            {
                factor = 1 / Math.Sqrt(factor);
            }
        }

        foreach ((int index, ErrorTerm term) in group.Terms.Index())
        {
            Draw(random, index, errors);
            if (term.IsStudent)
            {
                Vectors.Multiply(errors, widening, errors);
            }

            Vectors.MultiplyAdd(errors, term.U, inputs[term.Input], inputs[term.Input]);
        }
    }

    /// <summary>
    /// A matrix whose product with its transpose is the normal values' correlation. Eigenvalues serve where it is singular.
    /// </summary>
    private static double[][] Root(ErrorGroup group)
    {
        int size = group.Terms.Count;
        if (size == 1)
        {
            return [];
        }

        Dictionary<ErrorLaw, double[]> series =
            group.Terms.Select(term => term.Law).Distinct().ToDictionary(distribution => distribution, Hermite);
        double Entry(int i, int j)
        {
            if (i == j)
            {
                return 1;
            }

            ErrorLaw one = group.Terms[i].Law;
            ErrorLaw other = group.Terms[j].Law;
            double wanted = group.Correlation[i][j];
            return one.IsNormal && other.IsNormal ? wanted : NormalCorrelation(wanted, series[one], series[other]);
        }

        Evd<double> parts = Matrix<double>.Build.Dense(size, size, Entry).Evd(Symmetricity.Symmetric);
        Matrix<double> root = parts.EigenVectors.MapIndexed(
            (_, j, value) => parts.EigenValues[j].Real > ErrorGroup.Rounding ? value * Math.Sqrt(parts.EigenValues[j].Real) : 0,
            Zeros.Include);
        return root.NormalizeRows(2).ToRowArrays();
    }

    /// <summary>Bending weakens a correlation. Mehler's formula says by how much, and so what to start from.</summary>
    private static double NormalCorrelation(double wanted, double[] one, double[] other)
    {
        double low = 0;
        double high = 1;
        for (int round = 0; round < 50 && wanted != 0; round++)
        {
            double middle = (low + high) / 2;
            (low, high) = one.Select((term, order) => term * other[order] * Math.Pow(middle, order)).Sum() < Math.Abs(wanted)
                ? (middle, high)
                : (low, middle);
        }

        return Math.CopySign(low, wanted);
    }

    /// <summary>The bending in orthonormal Hermite polynomials, scaled to unit variance.</summary>
    private static double[] Hermite(ErrorLaw distribution)
    {
        double[] series = new double[HermiteTerms];
        for (double z = -8; z <= 8; z += 1.0 / 128)
        {
            double weight = distribution.FromNormal(z) * Math.Exp(-z * z / 2);
            double before = 0;
            double polynomial = 1;
            for (int order = 0; order < HermiteTerms; order++)
            {
                series[order] += weight * polynomial;
                (before, polynomial) = (polynomial, ((z * polynomial) - (Math.Sqrt(order) * before)) / Math.Sqrt(order + 1));
            }
        }

        Vectors.Multiply(series, 1 / Vectors.Norm(series), series);
        return series;
    }

    private void Draw(Random random, int index, double[] errors)
    {
        ErrorLaw distribution = group.Terms[index].Law;
        if (_normals.Length == 0)
        {
            distribution.Draw(random, errors);
            return;
        }

        Array.Clear(errors);
        for (int j = 0; j < _normals.Length; j++)
        {
            Vectors.MultiplyAdd(_normals[j], _root[index][j], errors, errors);
        }

        foreach (ref double error in distribution.IsNormal ? [] : errors.AsSpan())
        {
            error = distribution.FromNormal(error);
        }
    }
}
