using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>Orthonormal columns that span the given ones, by Gram-Schmidt done twice. It works in place.</summary>
internal sealed class Basis
{
    private const double Lost = 1e-9;

    public Basis(double[][] columns)
    {
        Columns = columns;
        Matrix<double> upper = Matrix<double>.Build.Dense(columns.Length, columns.Length);
        for (int k = 0; k < columns.Length; k++)
        {
            double before = Vectors.Norm(columns[k]);
            for (int step = 0; step < 2 * k; step++)
            {
                double share = Vectors.Dot(columns[step % k], columns[k]);
                Vectors.MultiplyAdd(columns[step % k], -share, columns[k], columns[k]);
                upper[step % k, k] += share;
            }

            double norm = Vectors.Norm(columns[k]);
            bool isNew = norm > Lost * before;
            FirstDependent ??= isNew ? null : k;
            upper[k, k] = isNew ? norm : 1;
            Vectors.Multiply(columns[k], isNew ? 1 / norm : 0, columns[k]);
        }

        Upper = upper;
        ToParameters = Matrix<double>.Build.DenseIdentity(columns.Length);
        for (int k = columns.Length - 1; k >= 0; k--)
        {
            Vector<double> row = ToParameters.Row(k);
            for (int later = k + 1; later < columns.Length; later++)
            {
                row -= upper[k, later] * ToParameters.Row(later);
            }

            ToParameters.SetRow(k, row / upper[k, k]);
        }
    }

    public double[][] Columns { get; }

    /// <summary>The given columns in this basis.</summary>
    public Matrix<double> Upper { get; }

    /// <summary>Takes coordinates in this basis to coefficients of the given columns.</summary>
    public Matrix<double> ToParameters { get; }

    /// <summary>The first column that those before it already explain, if any.</summary>
    public int? FirstDependent { get; }

    /// <summary>Takes the least-squares fit out of the values, and gives its coordinates.</summary>
    public Vector<double> Remove(double[] values)
    {
        Vector<double> shares = Vector<double>.Build.Dense(Columns.Length);
        for (int step = 0; step < 2 * Columns.Length; step++)
        {
            double[] column = Columns[step % Columns.Length];
            double share = Vectors.Dot(column, values);
            Vectors.MultiplyAdd(column, -share, values, values);
            shares[step % Columns.Length] += share;
        }

        return shares;
    }

    /// <summary>A covariance of coordinates as one of coefficients.</summary>
    public Matrix<double> Carry(Matrix<double> covariance) => ToParameters * covariance * ToParameters.Transpose();
}
