using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Instrument.Statistics;

/// <summary>Halves a stream's rate by averaging neighbours.</summary>
internal static class PairMeans
{
    /// <summary>
    /// A mean stands as long as either half has a value, so that scattered holes do not eat the long lags. Works in place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(ReadOnlySpan<double> values, Span<double> means)
    {
        for (int i = Avx2.IsSupported ? UpToFirstHole(values, means) : 0; i < means.Length; i++)
        {
            double first = values[2 * i];
            double second = values[(2 * i) + 1];
            double mean = (first + second) / 2;
            means[i] = double.IsNaN(mean) ? double.MaxNumber(first, second) : mean;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int UpToFirstHole(ReadOnlySpan<double> values, Span<double> means)
    {
        ReadOnlySpan<Vector256<double>> source = MemoryMarshal.Cast<double, Vector256<double>>(values);
        Span<Vector256<double>> results = MemoryMarshal.Cast<double, Vector256<double>>(means);
        int i = 0;
        for (; i < results.Length; i++)
        {
            // The horizontal add leaves the middle two sums swapped.
            Vector256<double> sums = Avx2.Permute4x64(Avx.HorizontalAdd(source[2 * i], source[(2 * i) + 1]), 0b11_01_10_00);
            if (Vector256.IsNaN(sums).ExtractMostSignificantBits() != 0)
            {
                break;
            }

            results[i] = sums * 0.5;
        }

        return 4 * i;
    }
}
