using System.Runtime.CompilerServices;

namespace Instrument.Statistics;

/// <summary>
/// Quickselect without a branch on the values. Noise makes every comparison a guess, and a result takes dozens of medians.
/// </summary>
internal static class OrderStatistic
{
    /// <summary>NaN if there are no values. Reorders them.</summary>
    public static double Median(Span<double> values)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        int middle = values.Length / 2;
        double upper = Select(values, middle);
        return values.Length % 2 == 1 ? upper : (Vectors.Max(values[..middle]) + upper) / 2;
    }

    /// <summary>The value that sorting would put at an index. It is put there, with no larger one before it.</summary>
    public static double Select(Span<double> values, int index)
    {
        while (values.Length > 1)
        {
            double pivot = Middle(values[values.Length / 4], values[values.Length / 2], values[^(1 + (values.Length / 4))]);
            int below = MoveToFront(values, pivot);
            if (index < below)
            {
                values = values[..below];
                continue;
            }

            if (below == 0)
            {
                // The pivot is the least, and may be repeated: a meter's codes often are.
                below = MoveToFront(values, Math.BitIncrement(pivot));
                if (index < below || below == 0)
                {
                    return pivot;
                }
            }

            values = values[below..];
            index -= below;
        }

        return values[0];
    }

    private static double Middle(double a, double b, double c) =>
        double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));

    /// <summary>Moves the values below a limit to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < limit ? 1 : 0;
        }

        return count;
    }
}
