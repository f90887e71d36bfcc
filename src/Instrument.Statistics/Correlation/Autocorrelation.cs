using System.Numerics;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>The lagged sums Σ d_i · d_(i+k) of a zero-mean record with zeros in its holes.</summary>
internal static class Autocorrelation
{
    private const int MaxDirectLags = 512;

    /// <summary>From lag 0 to at least the first sum that is not positive. Only as many lags are worked out as that takes.</summary>
    public static double[] ToFirstZero(ReadOnlySpan<double> d)
    {
        double[] sums = [];
        while (sums.Length < d.Length && !Array.Exists(sums, sum => sum <= 0))
        {
            sums = sums.Length < MaxDirectLags ? [.. sums, .. Batch(d, sums.Length)] : BySegments(d, NextReach(d, sums));
        }

        return sums;
    }

    public static double[] Sums(ReadOnlySpan<double> d, int lags)
    {
        lags = Math.Min(lags, d.Length);
        double[] sums = lags > MaxDirectLags ? BySegments(d, lags) : [];
        while (sums.Length < lags)
        {
            sums = [.. sums, .. Batch(d, sums.Length)];
        }

        return sums[..lags];
    }

    /// <summary>A few thousand block sums show roughly where the zero is. Once the curve is low, its noise may cross sooner.</summary>
    private static int NextReach(ReadOnlySpan<double> d, double[] sums)
    {
        int width = d.Length / 4096;
        long reach = 32L * sums.Length;
        if (width >= 16)
        {
            double[] blocks = new double[4096];
            for (int b = 0; b < blocks.Length; b++)
            {
                blocks[b] = Vectors.Sum(d.Slice(b * width, width));
            }

            long expected = Math.Max((Array.FindIndex(ToFirstZero(blocks), sum => sum <= 0) + 2L) * width, 2L * sums.Length);
            reach = sums[^1] < 0.02 * sums[0] ? Math.Min(reach, expected) : expected;
        }

        return (int)Math.Min(d.Length, Fourier.SizeFor(reach));
    }

    /// <summary>The kernel's 64 lags from a first one, or as many as the record has.</summary>
    private static double[] Batch(ReadOnlySpan<double> d, int first)
    {
        double[] sums = new double[LaggedProducts.Lags];
        int whole = Math.Max(0, d.Length - first - sums.Length + 1);
        if (whole > 0)
        {
            LaggedProducts.Add(d[..whole], d[first..], sums);
        }

        for (int lag = first; lag < Math.Min(first + sums.Length, d.Length - whole); lag++)
        {
            sums[lag - first] += Vectors.Dot(d[whole..^lag], d[(whole + lag)..]);
        }

        return sums[..Math.Min(sums.Length, d.Length - first)];
    }

    // Each segment is correlated with itself and the next, so memory follows the number of lags, not of readings.
    private static double[] BySegments(ReadOnlySpan<double> d, int lags)
    {
        int length = Fourier.SizeFor(lags);
        RealFourierTransform plan = Fourier.Plan(2 * length);
        double[] buffer = new double[(2 * length) + 2];
        Complex[] total = new Complex[length + 1];
        Complex[] previous = new Complex[length + 1];
        for (int start = 0; start < d.Length; start += length)
        {
            Array.Clear(buffer);
            d.Slice(start, Math.Min(length, d.Length - start)).CopyTo(buffer);
            Span<Complex> current = plan.Forward(buffer);
            for (int k = 0; k <= length; k++)
            {
                total[k] += Complex.Conjugate(k % 2 == 0 ? current[k] + previous[k] : current[k] - previous[k]) * current[k];
            }

            current.CopyTo(previous);
        }

        return plan.Inverse(total)[..lags].ToArray();
    }
}
