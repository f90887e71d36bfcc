namespace Instrument.Statistics;

/// <summary>
/// Small normal equations in place, without allocation: they are solved hundreds of times for each result.
/// A column that the earlier ones already explain gets a zero pivot and a zero coefficient.
/// </summary>
internal static class Cholesky
{
    /// <summary>Replaces the lower triangle of a row-major matrix by its factor L.</summary>
    public static void Factor(Span<double> matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            Span<double> line = matrix.Slice(row * size, row + 1);
            double diagonal = line[row];
            Forward(matrix, size, line[..row]);
            double left = diagonal;
            foreach (double value in line[..row])
            {
                left -= value * value;
            }

            line[row] = left > 1e-11 * diagonal ? Math.Sqrt(left) : 0;
        }
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    public static void Forward(ReadOnlySpan<double> factor, int size, Span<double> b)
    {
        for (int row = 0; row < b.Length; row++)
        {
            double sum = b[row];
            for (int k = 0; k < row; k++)
            {
                sum -= factor[(row * size) + k] * b[k];
            }

            double pivot = factor[(row * size) + row];
            b[row] = pivot > 0 ? sum / pivot : 0;
        }
    }

    /// <summary>Replaces b by L⁻ᵀb.</summary>
    public static void Backward(ReadOnlySpan<double> factor, int size, Span<double> b)
    {
        for (int row = b.Length - 1; row >= 0; row--)
        {
            double sum = b[row];
            for (int k = row + 1; k < b.Length; k++)
            {
                sum -= factor[(k * size) + row] * b[k];
            }

            double pivot = factor[(row * size) + row];
            b[row] = pivot > 0 ? sum / pivot : 0;
        }
    }

    /// <summary>One diagonal element of the inverse of the matrix's first so many rows and columns.</summary>
    public static double InverseDiagonal(ReadOnlySpan<double> factor, int size, int index, int terms)
    {
        Span<double> unit = stackalloc double[terms];
        unit[index] = 1;
        Forward(factor, size, unit);
        double sum = 0;
        foreach (double value in unit)
        {
            sum += value * value;
        }

        return sum;
    }
}
