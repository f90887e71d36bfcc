using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Instrument.Statistics;

/// <summary>
/// The few span operations that the analysis needs. TensorPrimitives has them all, but as deep generic code that is compiled at start-up
/// and runs unoptimised for the first part of a second, which is longer than most commands take.
/// </summary>
internal static class Vectors
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x), b = Whole(y)[..a.Length];
        Vector<double> first = default, second = default, third = default, fourth = default;
        int v = 0;
        for (; v < a.Length - 3; v += 4)
        {
            first = Vector.MultiplyAddEstimate(a[v], b[v], first);
            second = Vector.MultiplyAddEstimate(a[v + 1], b[v + 1], second);
            third = Vector.MultiplyAddEstimate(a[v + 2], b[v + 2], third);
            fourth = Vector.MultiplyAddEstimate(a[v + 3], b[v + 3], fourth);
        }

        for (; v < a.Length; v++)
        {
            first = Vector.MultiplyAddEstimate(a[v], b[v], first);
        }

        double sum = Vector.Sum(first + second + (third + fourth));
        for (int i = v * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>
    /// Zeros that begin on a cache line, so that no vector straddles two. Should the collector move them, only speed is lost.
    /// </summary>
    public static Memory<double> Aligned(int length)
    {
        const int Line = 8;
        double[] array = new double[length + Line];
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref array[0]);
        return array.AsMemory((int)(-address / sizeof(double)) & (Line - 1), length);
    }

    public static double SumOfSquares(ReadOnlySpan<double> x) => Dot(x, x);

    [MethodImpl(Hot)]
    public static double SquaresAbout(ReadOnlySpan<double> x, double centre)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x);
        Vector<double> shift = new(centre), first = default, second = default, third = default, fourth = default;
        int v = 0;
        for (; v < a.Length - 3; v += 4)
        {
            first = AddSquare(a[v] - shift, first);
            second = AddSquare(a[v + 1] - shift, second);
            third = AddSquare(a[v + 2] - shift, third);
            fourth = AddSquare(a[v + 3] - shift, fourth);
        }

        double sum = Vector.Sum(first + second + (third + fourth));
        foreach (double value in x[(v * Vector<double>.Count)..])
        {
            sum += (value - centre) * (value - centre);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> AddSquare(Vector<double> x, Vector<double> sum) => Vector.MultiplyAddEstimate(x, x, sum);

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double Average(ReadOnlySpan<double> x) => Sum(x) / x.Length;

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x);
        Vector<double> first = default, second = default, third = default, fourth = default;
        int v = 0;
        for (; v < a.Length - 3; v += 4)
        {
            first += a[v];
            second += a[v + 1];
            third += a[v + 2];
            fourth += a[v + 3];
        }

        double sum = Vector.Sum(first + second + (third + fourth));
        foreach (double value in x[(v * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    public static int IndexOfMax(ReadOnlySpan<double> x)
    {
        int best = 0;
        for (int i = 1; i < x.Length; i++)
        {
            best = x[i] > x[best] ? i : best;
        }

        return best;
    }

    public static double Max(ReadOnlySpan<double> x) => x[IndexOfMax(x)];

    /// <summary>result = x · factor + addend.</summary>
    [MethodImpl(Hot)]
    public static void MultiplyAdd(ReadOnlySpan<double> x, double factor, ReadOnlySpan<double> addend, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x), b = Whole(addend)[..a.Length];
        Span<Vector<double>> c = Whole(result)[..a.Length];
        for (int v = 0; v < a.Length; v++)
        {
            c[v] = (a[v] * factor) + b[v];
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = (x[i] * factor) + addend[i];
        }
    }

    /// <summary>result = x · factor + offset.</summary>
    [MethodImpl(Hot)]
    public static void Scale(ReadOnlySpan<double> x, double factor, double offset, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x);
        Span<Vector<double>> c = Whole(result)[..a.Length];
        for (int v = 0; v < a.Length; v++)
        {
            c[v] = (a[v] * factor) + new Vector<double>(offset);
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = (x[i] * factor) + offset;
        }
    }

    public static void Multiply(ReadOnlySpan<double> x, double factor, Span<double> result) => Scale(x, factor, 0, result);

    public static void Subtract(ReadOnlySpan<double> x, double origin, Span<double> result) => Scale(x, 1, -origin, result);

    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> a = Whole(x), b = Whole(y)[..a.Length];
        Span<Vector<double>> c = Whole(result)[..a.Length];
        for (int v = 0; v < a.Length; v++)
        {
            c[v] = a[v] * b[v];
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = x[i] * y[i];
        }
    }

    /// <summary>In place.</summary>
    [MethodImpl(Hot)]
    public static void Exp(Span<double> x)
    {
        foreach (ref Vector<double> vector in Whole(x))
        {
            vector = Vector.Exp(vector);
        }

        foreach (ref double value in x[(x.Length - (x.Length % Vector<double>.Count))..])
        {
            value = Math.Exp(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Whole(ReadOnlySpan<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Whole(Span<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);
}
