using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>A linear fit whose uncertainty comes from the scatter of its residuals.</summary>
internal static class ScatterFit
{
    /// <summary>The solution's values are the coefficients of the columns.</summary>
    /// <param name="basis">The columns.</param>
    /// <param name="values">What is fitted. It becomes the residuals.</param>
    /// <param name="options">Whether the points are independent.</param>
    public static Solution Solve(Basis basis, double[] values, FitOptions options)
    {
        Vector<double> ordinary = basis.ToParameters * basis.Remove(values);
        double p = options.CoverageProbability;
        if (!options.Independent && SpectralFit.Of(basis, values, options.ExpectsWander)?.Solve(values, p) is { } solution)
        {
            return solution with { Values = ordinary + solution.Values };
        }

        int nu = values.Length - ordinary.Count;
        Matrix<double> covariance = basis.Carry(Matrix<double>.Build.DenseDiagonal(ordinary.Count, Vectors.SumOfSquares(values) / nu));
        return new("independent", ordinary, covariance, covariance * Math.Pow(StudentDistribution.Factor(p, nu), 2), values);
    }
}
