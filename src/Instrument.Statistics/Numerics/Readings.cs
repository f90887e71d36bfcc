using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Instrument.Statistics;

/// <summary>Spans of readings in which anything but a sane number is a hole.</summary>
internal static class Readings
{
    /// <summary>Readings that span less than this have no scatter that can be worked with.</summary>
    public const double MinRange = 1e-50;

    // No instrument reads this much, and fourth powers beyond it could overflow.
    private const double MaxMagnitude = 1e60;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsValid(double reading) => Math.Abs(reading) < MaxMagnitude;

    /// <summary>From the first valid reading to the last.</summary>
    public static Range ValidRange(ReadOnlySpan<double> readings)
    {
        int start = 0;
        int end = readings.Length;
        while (start < end && !IsValid(readings[start]))
        {
            start++;
        }

        while (end > start && !IsValid(readings[end - 1]))
        {
            end--;
        }

        return start..end;
    }

    /// <summary>The lowest and highest reading, both NaN if there is a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Low, double High) Extremes(ReadOnlySpan<double> readings)
    {
        Vector<double> low = new(MaxMagnitude);
        Vector<double> high = -low;
        Vector<double> sum = Vector<double>.Zero;
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(readings);
        foreach (Vector<double> vector in vectors)
        {
            low = Vector.MinNative(low, vector);
            high = Vector.MaxNative(high, vector);
            sum += vector;
        }

        double lowest = MaxMagnitude;
        double highest = -MaxMagnitude;
        double total = Vector.Sum(sum);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            lowest = Math.Min(lowest, low[lane]);
            highest = Math.Max(highest, high[lane]);
        }

        foreach (double reading in readings[(vectors.Length * Vector<double>.Count)..])
        {
            lowest = Math.Min(lowest, reading);
            highest = Math.Max(highest, reading);
        }

        return IsValid(lowest) && IsValid(highest) && !double.IsNaN(total) ? (lowest, highest) : (double.NaN, double.NaN);
    }

    /// <summary>Subtracts an origin, and gives the sum of the squares of what is left: NaN if there is a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(ReadOnlySpan<double> readings, double origin, Span<double> centred)
    {
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(readings);
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(centred);
        Vector<double> shift = new(origin), first = default, second = default, third = default, fourth = default;
        int v = 0;
        for (; v < source.Length - 3; v += 4)
        {
            Vector<double> a = source[v] - shift;
            Vector<double> b = source[v + 1] - shift;
            Vector<double> c = source[v + 2] - shift;
            Vector<double> d = source[v + 3] - shift;
            results[v] = a;
            results[v + 1] = b;
            results[v + 2] = c;
            results[v + 3] = d;
            first = Vectors.AddSquare(a, first);
            second = Vectors.AddSquare(b, second);
            third = Vectors.AddSquare(c, third);
            fourth = Vectors.AddSquare(d, fourth);
        }

        double squares = Vector.Sum(first + second + third + fourth);
        for (int i = v * Vector<double>.Count; i < readings.Length; i++)
        {
            centred[i] = readings[i] - origin;
            squares += centred[i] * centred[i];
        }

        return squares;
    }

    /// <summary>At most so many of the valid readings, spread over the record at uneven steps so that no period can hide.</summary>
    public static double[] Sample(ReadOnlySpan<double> readings, int maxCount)
    {
        double[] sample = new double[Math.Min(maxCount, readings.Length)];
        double step = (double)readings.Length / sample.Length;
        int count = 0;
        for (int k = 0; k < sample.Length; k++)
        {
            int end = k == sample.Length - 1 ? readings.Length : (int)((k + 1) * step);
            int start = (int)(k * step);
            int i = start + (int)(((k * 2654435769u) & uint.MaxValue) * (end - start) >> 32);
            for (int next = start; !IsValid(readings[i]) && next < end; next++)
            {
                i = next;
            }

            if (IsValid(readings[i]))
            {
                sample[count++] = readings[i];
            }
        }

        return count == sample.Length ? sample : sample[..count];
    }
}
