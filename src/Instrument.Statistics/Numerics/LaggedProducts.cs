using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics;

/// <summary>The inner loop of every autocorrelation: sums[k] += Σ a[i] · b[i + k], for 64 lags at once.</summary>
internal static class LaggedProducts
{
    public const int Lags = 64;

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

    // Four readings a vector apart share their loads: 11 loads feed 32 multiply-adds, so arithmetic is the limit, not memory.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TVector, TLanes>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sums)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(b.Length, a.Length + Lags - 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, Lags);
        int w = TLanes.Count;
        int whole = a.Length - (a.Length % (4 * w));
        for (int lag = 0; lag < Lags; lag += 8 * w)
        {
            ref double sum = ref sums[lag];
            TVector s0 = TLanes.Load(ref sum, 0);
            TVector s1 = TLanes.Load(ref sum, w);
            TVector s2 = TLanes.Load(ref sum, 2 * w);
            TVector s3 = TLanes.Load(ref sum, 3 * w);
            TVector s4 = TLanes.Load(ref sum, 4 * w);
            TVector s5 = TLanes.Load(ref sum, 5 * w);
            TVector s6 = TLanes.Load(ref sum, 6 * w);
            TVector s7 = TLanes.Load(ref sum, 7 * w);
            for (int block = 0; block < whole; block += 4 * w)
            {
                for (int i = block; i < block + w; i++)
                {
                    ref double first = ref Unsafe.Add(ref MemoryMarshal.GetReference(a), i);
                    ref double at = ref Unsafe.Add(ref MemoryMarshal.GetReference(b), i + lag);
                    TVector x0 = TLanes.Broadcast(first);
                    TVector x1 = TLanes.Broadcast(Unsafe.Add(ref first, w));
                    TVector x2 = TLanes.Broadcast(Unsafe.Add(ref first, 2 * w));
                    TVector x3 = TLanes.Broadcast(Unsafe.Add(ref first, 3 * w));
                    TVector v = TLanes.Load(ref at, 0);
                    s0 = TLanes.MultiplyAdd(x0, v, s0);
                    v = TLanes.Load(ref at, w);
                    s1 = TLanes.MultiplyAdd(x0, v, s1);
                    s0 = TLanes.MultiplyAdd(x1, v, s0);
                    v = TLanes.Load(ref at, 2 * w);
                    s2 = TLanes.MultiplyAdd(x0, v, s2);
                    s1 = TLanes.MultiplyAdd(x1, v, s1);
                    s0 = TLanes.MultiplyAdd(x2, v, s0);
                    v = TLanes.Load(ref at, 3 * w);
                    s3 = TLanes.MultiplyAdd(x0, v, s3);
                    s2 = TLanes.MultiplyAdd(x1, v, s2);
                    s1 = TLanes.MultiplyAdd(x2, v, s1);
                    s0 = TLanes.MultiplyAdd(x3, v, s0);
                    v = TLanes.Load(ref at, 4 * w);
                    s4 = TLanes.MultiplyAdd(x0, v, s4);
                    s3 = TLanes.MultiplyAdd(x1, v, s3);
                    s2 = TLanes.MultiplyAdd(x2, v, s2);
                    s1 = TLanes.MultiplyAdd(x3, v, s1);
                    v = TLanes.Load(ref at, 5 * w);
                    s5 = TLanes.MultiplyAdd(x0, v, s5);
                    s4 = TLanes.MultiplyAdd(x1, v, s4);
                    s3 = TLanes.MultiplyAdd(x2, v, s3);
                    s2 = TLanes.MultiplyAdd(x3, v, s2);
                    v = TLanes.Load(ref at, 6 * w);
                    s6 = TLanes.MultiplyAdd(x0, v, s6);
                    s5 = TLanes.MultiplyAdd(x1, v, s5);
                    s4 = TLanes.MultiplyAdd(x2, v, s4);
                    s3 = TLanes.MultiplyAdd(x3, v, s3);
                    v = TLanes.Load(ref at, 7 * w);
                    s7 = TLanes.MultiplyAdd(x0, v, s7);
                    s6 = TLanes.MultiplyAdd(x1, v, s6);
                    s5 = TLanes.MultiplyAdd(x2, v, s5);
                    s4 = TLanes.MultiplyAdd(x3, v, s4);
                    v = TLanes.Load(ref at, 8 * w);
                    s7 = TLanes.MultiplyAdd(x1, v, s7);
                    s6 = TLanes.MultiplyAdd(x2, v, s6);
                    s5 = TLanes.MultiplyAdd(x3, v, s5);
                    v = TLanes.Load(ref at, 9 * w);
                    s7 = TLanes.MultiplyAdd(x2, v, s7);
                    s6 = TLanes.MultiplyAdd(x3, v, s6);
                    v = TLanes.Load(ref at, 10 * w);
                    s7 = TLanes.MultiplyAdd(x3, v, s7);
                }
            }

            TLanes.Store(s0, ref sum, 0);
            TLanes.Store(s1, ref sum, w);
            TLanes.Store(s2, ref sum, 2 * w);
            TLanes.Store(s3, ref sum, 3 * w);
            TLanes.Store(s4, ref sum, 4 * w);
            TLanes.Store(s5, ref sum, 5 * w);
            TLanes.Store(s6, ref sum, 6 * w);
            TLanes.Store(s7, ref sum, 7 * w);
        }

        AddPlain(a[whole..], b[whole..], sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPlain(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sums)
    {
        for (int i = 0; i < a.Length; i++)
        {
            for (int k = 0; k < Lags; k++)
            {
                sums[k] += a[i] * b[i + k];
            }
        }
    }
}
