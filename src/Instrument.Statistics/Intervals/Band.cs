namespace Instrument.Statistics;

/// <summary>
/// The cosine coefficients that count: those before <see cref="End"/>, less the ones that cleaning has touched. Index 0 is j = 1.
/// </summary>
internal sealed record Band(int End, int[] Dropped)
{
    private const double Depth = 100;
    private const int HalfSmoothing = 4;
    private const int MinCount = 10;

    public int Count => End - Dropped.Length;

    /// <summary>
    /// Ends where the smoothed spectrum has fallen to 1/100 of its top: a filter's stop band says nothing about the mean.
    /// </summary>
    public static Band Of(ReadOnlySpan<double> coefficients, IReadOnlySet<int> dropped, int reach = 0)
    {
        List<int> kept = new(coefficients.Length);
        for (int j = 0; j < coefficients.Length; j++)
        {
            if (!dropped.Contains(j))
            {
                kept.Add(j);
            }
        }

        int end = coefficients.Length;
        double top = 0;
        for (int i = 0; i < kept.Count; i++)
        {
            double smooth = 0;
            for (int k = i - HalfSmoothing; k <= i + HalfSmoothing; k++)
            {
                int mirrored = Mirror(k, kept.Count);
                smooth += coefficients[kept[mirrored]] * coefficients[kept[mirrored]];
            }

            top = Math.Max(top, smooth);
            if (i >= MinCount + reach && smooth * Depth <= top)
            {
                end = kept[i];
                break;
            }
        }

        return new(end, [.. dropped.Where(j => j < end)]);
    }

    /// <summary>a · b for each coefficient in the band, zero for a dropped one.</summary>
    public double[] Products(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] products = new double[End];
        for (int j = 0; j < End; j++)
        {
            products[j] = a[j] * b[j];
        }

        foreach (int j in Dropped)
        {
            products[j] = 0;
        }

        return products;
    }

    /// <summary>Reflects an index that lies beyond either end.</summary>
    private static int Mirror(int index, int count)
    {
        if (index < 0)
        {
            return Math.Min(-index - 1, count - 1);
        }

        return index < count ? index : Math.Max((2 * count) - index - 1, 0);
    }
}
