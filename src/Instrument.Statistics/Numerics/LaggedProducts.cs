using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics;

/// <summary>The inner loop of every autocorrelation: sums[k] += Σ a[i] · b[i + k], for 64 lags at once.</summary>
internal static class LaggedProducts
{
    public const int Lags = 64;

    // Passed over once for each lane, so it must stay in the first-level cache.
    private const int Block = 1024;

    /// <summary><paramref name="b"/> must be at least 63 longer than <paramref name="a"/>.</summary>
    public static void Add(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sums)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Vector512<double>, WideLanes>(a, b, sums);
        }
        else
        {
            Add<Vector<double>, PortableLanes>(a, b, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TVector, TLanes>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sums)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(b.Length, a.Length + Lags - 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, Lags);
        for (int start = 0; start < a.Length; start += Block)
        {
            for (int lag = 0; lag < Lags; lag += 8 * TLanes.Count)
            {
                AddEightVectors<TVector, TLanes>(
                    a.Slice(start, Math.Min(Block, a.Length - start)), ref MemoryMarshal.GetReference(b[(start + lag)..]), ref sums[lag]);
            }
        }
    }

    // Readings a vector apart share all their operands but one, so a window of registers slides along b: one load feeds eight
    // multiply-adds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddEightVectors<TVector, TLanes>(ReadOnlySpan<double> a, ref double b, ref double sums)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        int w = TLanes.Count;
        TVector s0 = TLanes.Load(ref sums, 0), s1 = TLanes.Load(ref sums, w), s2 = TLanes.Load(ref sums, 2 * w),
            s3 = TLanes.Load(ref sums, 3 * w);
        TVector s4 = TLanes.Load(ref sums, 4 * w), s5 = TLanes.Load(ref sums, 5 * w), s6 = TLanes.Load(ref sums, 6 * w),
            s7 = TLanes.Load(ref sums, 7 * w);
        for (int first = 0; first < Math.Min(w, a.Length); first++)
        {
            ref double at = ref Unsafe.Add(ref b, first);
            TVector v0 = TLanes.Load(ref at, 0), v1 = TLanes.Load(ref at, w), v2 = TLanes.Load(ref at, 2 * w),
                v3 = TLanes.Load(ref at, 3 * w);
            TVector v4 = TLanes.Load(ref at, 4 * w), v5 = TLanes.Load(ref at, 5 * w), v6 = TLanes.Load(ref at, 6 * w);
            for (int i = first; (uint)i < (uint)a.Length; i += w)
            {
                TVector x = TLanes.Broadcast(a[i]);
                s0 = TLanes.MultiplyAdd(x, v0, s0);
                s1 = TLanes.MultiplyAdd(x, v0 = v1, s1);
                s2 = TLanes.MultiplyAdd(x, v1 = v2, s2);
                s3 = TLanes.MultiplyAdd(x, v2 = v3, s3);
                s4 = TLanes.MultiplyAdd(x, v3 = v4, s4);
                s5 = TLanes.MultiplyAdd(x, v4 = v5, s5);
                s6 = TLanes.MultiplyAdd(x, v5 = v6, s6);
                s7 = TLanes.MultiplyAdd(x, v6 = TLanes.Load(ref Unsafe.Add(ref b, i), 7 * w), s7);
            }
        }

        TLanes.Store(s0, ref sums, 0);
        TLanes.Store(s1, ref sums, w);
        TLanes.Store(s2, ref sums, 2 * w);
        TLanes.Store(s3, ref sums, 3 * w);
        TLanes.Store(s4, ref sums, 4 * w);
        TLanes.Store(s5, ref sums, 5 * w);
        TLanes.Store(s6, ref sums, 6 * w);
        TLanes.Store(s7, ref sums, 7 * w);
    }
}
