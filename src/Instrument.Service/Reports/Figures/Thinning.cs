namespace Instrument.Service.Reports;

/// <summary>Long records in few points. No average is taken, so that a spike never vanishes.</summary>
internal static class Thinning
{
    /// <summary>The lowest and highest value of each part, in the order they came; NaN for a part that has none.</summary>
    public static (double[] X, double[] Y) Extremes(IReadOnlyList<double> values, Func<int, double> x, int parts)
    {
        List<int> kept = [];
        int size = values.Count <= 2 * parts ? 1 : ((values.Count - 1) / parts) + 1;
        for (int first = 0; first < values.Count; first += size)
        {
            (int low, int high) = (first, first);
            for (int i = first; i < Math.Min(first + size, values.Count); i++)
            {
                low = values[i] < values[low] || double.IsNaN(values[low]) ? i : low;
                high = values[i] > values[high] || double.IsNaN(values[high]) ? i : high;
            }

            kept.Add(Math.Min(low, high));
            if (low != high)
            {
                kept.Add(Math.Max(low, high));
            }
        }

        return ([.. kept.Select(x)], [.. kept.Select(i => values[i])]);
    }

    /// <summary>The first and last index of each stretch of holes. Stretches nearer to each other than one part are joined.</summary>
    public static List<(int First, int Last)> Holes(IReadOnlyList<double> values, int parts)
    {
        List<(int First, int Last)> holes = [];
        int near = Math.Max(1, values.Count / parts);
        for (int i = 0; i < values.Count; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                continue;
            }

            if (holes.Count > 0 && i - holes[^1].Last <= near)
            {
                holes[^1] = (holes[^1].First, i);
            }
            else
            {
                holes.Add((i, i));
            }
        }

        return holes;
    }
}
