using MathNet.Numerics;

namespace Instrument.Statistics;

/// <summary>The regular part of a record: a polynomial and tones, fitted together by least squares around its holes.</summary>
/// <param name="slots">The record's length, holes included.</param>
/// <param name="origin">A typical reading. It comes off first, so that a large offset costs no digits.</param>
internal sealed class SignalModel(int slots, double origin)
{
    private const int Stretch = CrossProducts.Stretch;
    private const int MaxIterations = 12;

    private static readonly double[] Ramp = Generate.LinearRange(0, Stretch - 1);

    // Legendre coefficients.
    private readonly double[] _polynomial = new double[4];

    public int Degree { get; set; }

    public List<ToneTerm> Tones { get; } = [];

    public double Origin => origin;

    /// <summary>Half the record's length: time runs from −1 to 1 in this unit.</summary>
    public double HalfSpan { get; } = Math.Max(slots - 1, 1) / 2.0;

    /// <summary>The linear term's slope, per slot.</summary>
    public double Slope => _polynomial[1] / HalfSpan;

    /// <summary>The average of <see cref="Trend"/> over all slots. The odd polynomials cancel.</summary>
    public double MeanTrend => _polynomial[0] + (_polynomial[2] / (2 * HalfSpan));

    /// <summary>How much the tones' likeness to a constant multiplies the variance of the fitted level.</summary>
    public double LevelInflation { get; private set; } = 1;

    /// <summary>Residuals this small are the arithmetic's, not the instrument's.</summary>
    public double Rounding =>
        (1.2e-16 * Math.Abs(origin)) + (1e-12 * (Vectors.Norm(_polynomial.AsSpan(1)) + Tones.Sum(tone => tone.Amplitude))) + 1e-60;

    private int Terms => Degree + 1 + (3 * Tones.Count);

    /// <summary>The Legendre polynomial of a degree at a slot.</summary>
    public double Basis(int degree, double slot) => Legendre.At(degree, (slot / HalfSpan) - 1);

    /// <summary>The polynomial at a slot, less the origin.</summary>
    public double Trend(double slot) => Legendre.Series(_polynomial, (slot / HalfSpan) - 1);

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
        CrossProducts products = new(Terms + 1);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (Solve(NormalEquations(readings, used, products)))
            {
                return;
            }
        }
    }

    /// <summary>Each reading less the model; NaN for a hole.</summary>
    public void Residuals(ReadOnlySpan<double> readings, Span<double> residuals)
    {
        Span<double> time = new double[Stretch], term = new double[Stretch];
        for (int start = 0; start < slots; start += Stretch)
        {
            Span<double> part = residuals.Slice(start, Math.Min(Stretch, slots - start));
            Vectors.Subtract(readings.Slice(start, part.Length), origin, part);
            Vectors.Subtract(part, _polynomial[0], part);
            FillTime(start, Degree > 0 ? time : []);
            for (int degree = 1; degree <= Degree; degree++)
            {
                Legendre.Fill(degree, time, term);
                Vectors.MultiplyAdd(term[..part.Length], -_polynomial[degree], part, part);
            }

            foreach (ToneTerm tone in Tones)
            {
                tone.SubtractFrom(part, start - HalfSpan);
            }
        }
    }

    /// <summary>The products of the model's columns, with the readings as the last.</summary>
    private double[] NormalEquations(ReadOnlySpan<double> readings, ReadOnlySpan<bool> used, CrossProducts products)
    {
        Span<double> times = new double[Stretch];
        for (int start = 0; start < slots; start += Stretch)
        {
            int length = Math.Min(Stretch, slots - start);
            Span<double> time = times[..CrossProducts.Padded(length)];
            FillTime(start, time);
            for (int degree = 0; degree <= Degree; degree++)
            {
                Legendre.Fill(degree, time, products.Column(degree, time.Length));
            }

            for (int t = 0, term = Degree + 1; t < Tones.Count; t++, term += 3)
            {
                Tones[t].Fill(
                    start - HalfSpan,
                    time,
                    products.Column(term, time.Length),
                    products.Column(term + 1, time.Length),
                    products.Column(term + 2, time.Length));
            }

            Vectors.Subtract(readings.Slice(start, length), origin, products.Column(Terms, length));
            products.Add(used.Slice(start, length));
        }

        return products.Take();
    }

    private void FillTime(int start, Span<double> time) =>
        Vectors.Scale(Ramp.AsSpan(0, time.Length), 1 / HalfSpan, (start / HalfSpan) - 1, time);

    /// <summary>Takes the solution into the model; true once the frequencies have stopped moving.</summary>
    private bool Solve(double[] normal)
    {
        int size = Terms + 1;
        double count = normal[0];
        double sum = normal[Terms * size];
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
}
