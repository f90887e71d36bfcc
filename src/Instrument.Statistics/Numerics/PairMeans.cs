using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics;

internal static class PairMeans
{
    /// <summary>Averages neighbouring pairs with vector instructions, up to the first hole; returns how many means it wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WhileWhole(ReadOnlySpan<double> values, Span<double> means)
    {
        ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Span<Vector128<double>> results = MemoryMarshal.Cast<double, Vector128<double>>(means);
        for (int i = 0; i < results.Length; i++)
        {
            (Vector128<double> a, Vector128<double> b) = (pairs[2 * i], pairs[(2 * i) + 1]);
            Vector128<double> mean = (Vector128.Create(a[0], b[0]) + Vector128.Create(a[1], b[1])) * 0.5;
            if (Vector128.IsNaN(mean) != Vector128<double>.Zero)
            {
                return 2 * i;
            }

            results[i] = mean;
        }

        return 2 * results.Length;
    }
}
