using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>The lagged sums Σ d_i · d_(i+k) of a zero-mean record with zeros in its holes.</summary>
internal static class Autocorrelation
{
    private const int MostDirectLags = 512;

    /// <summary>From lag 0 to at least the first sum that is not positive. Only as many lags are worked out as that takes.</summary>
    public static double[] ToFirstZero(ReadOnlySpan<double> d)
    {
        for (int lags = LaggedProducts.Lags; ; lags = (int)Math.Min(d.Length, lags * (lags < MostDirectLags ? 8L : 32)))
        {
            double[] sums = Sums(d, lags);
            if (sums.Length == d.Length || Array.Exists(sums, sum => sum <= 0))
            {
                return sums;
            }
        }
    }

    public static double[] Sums(ReadOnlySpan<double> d, int lags)
    {
        lags = Math.Min(lags, d.Length);
        return lags <= MostDirectLags ? Direct(d, lags) : BySegments(d, lags);
    }

    private static double[] Direct(ReadOnlySpan<double> d, int lags)
    {
        const int Batch = LaggedProducts.Lags;
        double[] sums = new double[lags + Batch];
        for (int first = 0; first < lags; first += Batch)
        {
            int whole = Math.Max(0, d.Length - first - Batch + 1);
            if (whole > 0)
            {
                LaggedProducts.Add(d[..whole], d[first..], sums.AsSpan(first));
            }

            for (int lag = first; lag < Math.Min(first + Batch, d.Length - whole); lag++)
            {
                sums[lag] += TensorPrimitives.Dot(d[whole..^lag], d[(whole + lag)..]);
            }
        }

        return sums[..lags];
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
