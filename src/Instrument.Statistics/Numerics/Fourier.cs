using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>Real FFTs of power-of-two size, in place in a buffer two longer than that size.</summary>
internal static class Fourier
{
    // Larger plans hold tables of megabytes, and are used once.
    private const int MaxCachedSize = 1 << 18;

    private static readonly ThreadLocal<Dictionary<int, RealFourierTransform>> Plans = new(() => []);

    public static int SizeFor(long length) => (int)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(length, 8));

    public static RealFourierTransform Plan(int size) =>
        size > MaxCachedSize ? new(size) : CollectionsMarshal.GetValueRefOrAddDefault(Plans.Value!, size, out _) ??= new(size);

    /// <summary>|X|² of the zero-padded series at size/2 + 1 frequencies from zero to half the rate, at the start of the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Memory<double> Power(ReadOnlySpan<double> series, RealFourierTransform plan, double[] buffer)
    {
        int size = plan.Length;
        series.CopyTo(buffer);
        buffer.AsSpan(series.Length).Clear();
        plan.Forward(buffer);
        for (int k = 0; k <= size / 2; k++)
        {
            buffer[k] = (buffer[2 * k] * buffer[2 * k]) + (buffer[(2 * k) + 1] * buffer[(2 * k) + 1]);
        }

        return buffer.AsMemory(0, (size / 2) + 1);
    }
}
