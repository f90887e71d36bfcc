using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Instrument.Statistics;

/// <summary>
/// A record as at most 1,024 sums of neighbouring readings, which is all that its slow behaviour needs.
/// Long gaps are shortened: a record that is mostly gap would otherwise claim degrees of freedom that it does not have.
/// </summary>
internal sealed class Bins
{
    private const int MaxCount = 1024;

    // cos(πj / 2L) for j from 1, for the length L last used.
    [ThreadStatic]
    private static (int Length, double[] Values) Cosines;

    public Bins(ReadOnlySpan<double> residual, ReadOnlySpan<bool> used, int count)
    {
        int maxGap = Math.Max(count / 64, 8);
        int slots = ShortenedLength(used, maxGap);
        Width = (slots + MaxCount - 1) / MaxCount;
        int length = (slots + Width - 1) / Width;
        Sums = new double[length];
        Counts = new double[length];
        Times = new double[length];
        Total = count;
        Coefficients = Math.Clamp(2 * Math.Min(length, count) / 3, 1, SpectrumShapes.MaxCoefficients);
        if (count == used.Length)
        {
            SumWithoutHoles(residual);
        }
        else
        {
            SumAroundHoles(residual, used, maxGap, isShortened: slots < used.Length);
        }
    }

    /// <summary>Slots to a bin.</summary>
    public int Width { get; }

    public int Total { get; }

    /// <summary>How many cosine coefficients <see cref="Transform"/> gives.</summary>
    public int Coefficients { get; }

    public int Length => Sums.Length;

    public double[] Sums { get; }

    public double[] Counts { get; }

    /// <summary>The mean slot index of each bin's readings.</summary>
    public double[] Times { get; }

    /// <summary>The bin sums of a smooth function of the slot index.</summary>
    public double[] Column(Func<double, double> function)
    {
        double[] column = new double[Length];
        for (int b = 0; b < Length; b++)
        {
            column[b] = Counts[b] * function(Times[b]);
        }

        return column;
    }

    /// <summary>
    /// The lowest DCT-II coefficients after the constant, of bin sums less their mean,
    /// scaled so that white noise gives each the variance of one reading.
    /// </summary>
    public double[] Transform(ReadOnlySpan<double> sums)
    {
        double mean = Vectors.Sum(sums) / Total;
        double[] centred = new double[Length];
        Vectors.MultiplyAdd(Counts, -mean, sums, centred);
        int w = Vector<double>.Count;
        int padded = (Coefficients + (4 * w) - 1) / (4 * w) * 4 * w;
        double[] last = new double[padded];
        double[] before = new double[padded];
        double[] cosines = CosinesFor(Length);
        for (int j = 0; j < Coefficients; j++)
        {
            last[j] = 2 * cosines[(2 * j) + 1];
        }

        for (int j = 0; j < padded; j += 4 * w)
        {
            Clenshaw(centred, last.AsSpan(j), before.AsSpan(j));
        }

        double[] coefficients = new double[Coefficients];
        for (int j = 0; j < Coefficients; j++)
        {
            coefficients[j] = (last[j] - before[j]) * cosines[j] * Math.Sqrt(2.0 / Total);
        }

        return coefficients;
    }

    /// <summary>The same for a function that is given by its value in each bin.</summary>
    public double[] TransformLevels(double[] values)
    {
        double[] sums = new double[values.Length];
        Vectors.Multiply(values, Counts, sums);
        return Transform(sums);
    }

    private static double[] CosinesFor(int length)
    {
        if (Cosines.Length != length)
        {
            int count = 2 * Math.Min(length, SpectrumShapes.MaxCoefficients);
            Cosines = (length, [.. Enumerable.Range(1, count).Select(j => Math.Cos(Math.PI * j / (2 * length)))]);
        }

        return Cosines.Values;
    }

    /// <summary>
    /// Runs the recurrence for four vectors of frequencies. <paramref name="last"/> brings 2·cos θ in and takes the last term out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Clenshaw(ReadOnlySpan<double> series, Span<double> last, Span<double> before)
    {
        Span<Vector<double>> io = MemoryMarshal.Cast<double, Vector<double>>(last);
        Span<Vector<double>> rest = MemoryMarshal.Cast<double, Vector<double>>(before);
        Vector<double> c0 = io[0], c1 = io[1], c2 = io[2], c3 = io[3];
        Vector<double> a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        for (int i = series.Length - 1; i >= 0; i--)
        {
            Vector<double> x = new(series[i]);
            (a0, b0) = (Vector.MultiplyAddEstimate(c0, a0, x - b0), a0);
            (a1, b1) = (Vector.MultiplyAddEstimate(c1, a1, x - b1), a1);
            (a2, b2) = (Vector.MultiplyAddEstimate(c2, a2, x - b2), a2);
            (a3, b3) = (Vector.MultiplyAddEstimate(c3, a3, x - b3), a3);
        }

        io[0] = a0;
        io[1] = a1;
        io[2] = a2;
        io[3] = a3;
        rest[0] = b0;
        rest[1] = b1;
        rest[2] = b2;
        rest[3] = b3;
    }

    private void SumWithoutHoles(ReadOnlySpan<double> residual)
    {
        for (int bin = 0, start = 0; bin < Length; bin++, start += Width)
        {
            ReadOnlySpan<double> part = residual.Slice(start, Math.Min(Width, residual.Length - start));
            Sums[bin] = Vectors.Sum(part);
            Counts[bin] = part.Length;
            Times[bin] = start + ((part.Length - 1) / 2.0);
        }
    }

    private void SumAroundHoles(ReadOnlySpan<double> residual, ReadOnlySpan<bool> used, int maxGap, bool isShortened)
    {
        double sum = 0;
        double time = 0;
        int filled = 0;
        int inBin = 0;
        int gap = 0;
        int bin = 0;
        for (int i = 0; i < used.Length; i++)
        {
            // Most bins of a long record hold no shortened gap, and need no look at each slot.
            if (inBin == 0 && Width >= 16 && i + Width <= used.Length && (!isShortened || !used.Slice(i, Width).Contains(false)))
            {
                (int inUse, double centre) = CentreOf(used.Slice(i, Width));
                Sums[bin] = Vectors.Sum(residual.Slice(i, Width));
                Counts[bin] = inUse;
                Times[bin] = i + centre;
                i = i + Width - 1;
                gap = 0;
                bin++;
                continue;
            }

            gap = used[i] ? 0 : gap + 1;
            if (used[i])
            {
                sum += residual[i];
                time += i;
                filled++;
            }

            inBin += gap <= maxGap ? 1 : 0;
            if (inBin == Width || (i == used.Length - 1 && inBin > 0))
            {
                Sums[bin] = sum;
                Counts[bin] = filled;
                Times[bin] = filled > 0 ? time / filled : i;
                sum = 0;
                time = 0;
                filled = 0;
                inBin = 0;
                bin++;
            }
        }
    }

    /// <summary>How many slots are in use, and their mean index; the last index if none is.</summary>
    private static (int Count, double Centre) CentreOf(ReadOnlySpan<bool> used)
    {
        int count = used.Length;
        long indices = (long)used.Length * (used.Length - 1) / 2;
        for (int i = 0; used[i..].IndexOf(false) is >= 0 and int next; i++)
        {
            i += next;
            count--;
            indices -= i;
        }

        return (count, count > 0 ? (double)indices / count : used.Length - 1);
    }

    private static int ShortenedLength(ReadOnlySpan<bool> used, int maxGap)
    {
        int length = used.Length;
        while (used.IndexOf(false) is >= 0 and int start)
        {
            used = used[start..];
            int gap = used.IndexOf(true) is >= 0 and int end ? end : used.Length;
            length -= Math.Max(0, gap - maxGap);
            used = used[gap..];
        }

        return length;
    }
}
