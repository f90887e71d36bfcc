using MathNet.Numerics;

namespace Instrument.Statistics;

/// <summary>The regular part of a record: a polynomial and tones, fitted together by least squares around its holes.</summary>
/// <param name="slots">The record's length, holes included.</param>
/// <param name="origin">A typical reading. It comes off first, so that a large offset costs no digits.</param>
internal sealed class SignalModel(int slots, double origin)
{
    // All the columns of a stretch fit in the first-level cache, and do not fall on the same lines of it.
    private const int Stretch = 240;
    private const int MostIterations = 12;

    private static readonly double[] Ramp = Generate.LinearRange(0, Stretch - 1);

    // Legendre coefficients: unlike powers, these terms are nearly independent.
    private readonly double[] _polynomial = new double[4];

    public int Degree { get; set; }

    public List<ToneTerm> Tones { get; } = [];

    public double Origin => origin;

    /// <summary>Half the record's length: time runs from −1 to 1 in this unit.</summary>
    public double HalfSpan { get; } = Math.Max(slots - 1, 1) / 2.0;

    /// <summary>The linear term's slope, per slot.</summary>
    public double Slope => _polynomial[1] / HalfSpan;

    /// <summary>How much the tones' likeness to a constant multiplies the variance of the fitted level.</summary>
    public double LevelInflation { get; private set; } = 1;

    /// <summary>Residuals this small are the arithmetic's, not the instrument's.</summary>
    public double Rounding => (1.2e-16 * Math.Abs(origin)) + (1e-12 * (Vectors.Norm(_polynomial.AsSpan(1)) + Tones.Sum(tone => tone.Amplitude))) + 1e-60;

    private int Terms => Degree + 1 + (3 * Tones.Count);

    /// <summary>The Legendre polynomial of a degree at a slot.</summary>
    public double Basis(int degree, double slot)
    {
        double u = (slot / HalfSpan) - 1;
        return degree switch { 0 => 1, 1 => u, 2 => (1.5 * u * u) - 0.5, _ => ((2.5 * u * u) - 1.5) * u };
    }

    /// <summary>The polynomial at a slot, less the origin.</summary>
    public double Trend(double slot)
    {
        double u = (slot / HalfSpan) - 1;
        return _polynomial[0] + (_polynomial[1] * u) + (_polynomial[2] * ((1.5 * u * u) - 0.5)) + (_polynomial[3] * ((2.5 * u * u) - 1.5) * u);
    }

    public double TonesAt(double slot)
    {
        double sum = 0;
        foreach (ToneTerm tone in Tones)
        {
            (double sin, double cos) = double.SinCosPi(2 * tone.Frequency * (slot - HalfSpan));
            sum += (tone.Cos * cos) + (tone.Sin * sin);
        }

        return sum;
    }

    /// <summary>Gauss-Newton: everything but the tones' frequencies is linear.</summary>
    public void Fit(ReadOnlySpan<double> readings, ReadOnlySpan<bool> used)
    {
        double[] columns = new double[(Terms + 1) * Stretch];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Solve(NormalEquations(readings, used, columns)))
            {
                return;
            }
        }
    }

    /// <summary>Each reading less the model; NaN for a hole.</summary>
    public void Residuals(ReadOnlySpan<double> readings, Span<double> residuals)
    {
        Span<double> columns = new double[Terms * Stretch];
        for (int start = 0; start < slots; start += Stretch)
        {
            int length = Math.Min(Stretch, slots - start);
            Span<double> part = residuals.Slice(start, length);
            FillColumns(start, length, columns, withSlopes: false);
            Vectors.Subtract(readings.Slice(start, length), origin, part);
            for (int term = 0; term < Terms; term++)
            {
                Vectors.MultiplyAdd(columns.Slice(term * Stretch, length), -Coefficient(term), part, part);
            }
        }
    }

    private double Coefficient(int term) => term <= Degree ? _polynomial[term] : Math.DivRem(term - Degree - 1, 3) switch
    {
        (int tone, 0) => Tones[tone].Cos,
        (int tone, 1) => Tones[tone].Sin,
        _ => 0,
    };

    /// <summary>The lower triangle of the products of the columns, with the readings as the last.</summary>
    private double[] NormalEquations(ReadOnlySpan<double> readings, ReadOnlySpan<bool> used, Span<double> columns)
    {
        int size = Terms + 1;
        double[] normal = new double[size * size];
        for (int start = 0; start < slots; start += Stretch)
        {
            int length = Math.Min(Stretch, slots - start);
            FillColumns(start, length, columns, withSlopes: true);
            Vectors.Subtract(readings.Slice(start, length), origin, columns.Slice(Terms * Stretch, length));
            ClearHoles(used.Slice(start, length), columns);
            for (int a = 0; a < size; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    normal[(a * size) + b] += Vectors.Dot(columns.Slice(a * Stretch, length), columns.Slice(b * Stretch, length));
                }
            }
        }

        return normal;
    }

    private static void ClearHoles(ReadOnlySpan<bool> used, Span<double> columns)
    {
        for (int i = 0; used[i..].IndexOf(false) is >= 0 and int next; i++)
        {
            i += next;
            for (int cell = i; cell < columns.Length; cell += Stretch)
            {
                columns[cell] = 0;
            }
        }
    }

    /// <summary>Takes the solution into the model; true once the frequencies have stopped moving.</summary>
    private bool Solve(double[] normal)
    {
        int size = Terms + 1;
        (double count, double sum) = (normal[0], normal[Terms * size]);
        Cholesky.Factor(normal, size);
        Span<double> solution = normal.AsSpan(Terms * size, Terms);
        Cholesky.Backward(normal, size, solution);
        Array.Clear(_polynomial);
        solution[..(Degree + 1)].CopyTo(_polynomial);
        _polynomial[0] = Terms == 1 ? sum / count : _polynomial[0];
        LevelInflation = Cholesky.InverseDiagonal(normal, size, 0, Terms) / Cholesky.InverseDiagonal(normal, size, 0, Degree + 1);

        double noise = normal[^1] / Math.Sqrt(count);
        bool converged = true;
        for (int t = 0, term = Degree + 1; t < Tones.Count; t++, term += 3)
        {
            double Variance(int offset) => Cholesky.InverseDiagonal(normal, size, term + offset, Terms);
            converged &= Tones[t].Update(solution.Slice(term, 3), (Variance(0), Variance(1), Variance(2)), noise, HalfSpan);
        }

        return converged;
    }

    private void FillColumns(int start, int length, Span<double> columns, bool withSlopes)
    {
        Span<double> u = stackalloc double[length];
        Vectors.Scale(Ramp.AsSpan(0, length), 1 / HalfSpan, (start / HalfSpan) - 1, u);
        columns[..length].Fill(1);
        for (int degree = 1; degree <= Degree; degree++)
        {
            // Bonnet's recurrence.
            Span<double> column = columns.Slice(degree * Stretch, length);
            Vectors.Multiply(columns.Slice((degree - 1) * Stretch, length), u, column);
            if (degree > 1)
            {
                Vectors.Multiply(column, ((2.0 * degree) - 1) / degree, column);
                Vectors.MultiplyAdd(columns.Slice((degree - 2) * Stretch, length), (1.0 - degree) / degree, column, column);
            }
        }

        for (int t = 0, term = Degree + 1; t < Tones.Count; t++, term += 3)
        {
            Span<double> cos = columns.Slice(term * Stretch, length);
            Span<double> sin = columns.Slice((term + 1) * Stretch, length);
            Tones[t].Fill(start - HalfSpan, cos, sin);
            if (withSlopes)
            {
                Tones[t].FillSlope(cos, sin, u, columns.Slice((term + 2) * Stretch, length));
            }
        }
    }
}
