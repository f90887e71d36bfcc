namespace Instrument.Core.Readings;

/// <summary>The lowest and highest of some readings. Long records are thinned to these, so that a spike never vanishes.</summary>
/// <param name="Min">NaN if none is valid.</param>
/// <param name="Max">NaN if none is valid.</param>
/// <param name="Count">How many are valid.</param>
public readonly record struct Extremes(double Min, double Max, long Count)
{
    public static Extremes Of(ReadOnlySpan<double> readings)
    {
        double min = double.PositiveInfinity;
        double max = double.NegativeInfinity;
        int count = 0;
        foreach (double reading in readings)
        {
            if (double.IsFinite(reading))
            {
                min = reading < min ? reading : min;
                max = reading > max ? reading : max;
                count++;
            }
        }

        return count == 0 ? new(double.NaN, double.NaN, 0) : new(min, max, count);
    }

    /// <summary>The indices of each part's extremes, in order. A part without a valid reading gives one of its holes.</summary>
    public static List<int> Thin(ReadOnlySpan<double> readings, int parts)
    {
        List<int> kept = [];
        int size = readings.Length <= 2 * parts ? 1 : ((readings.Length - 1) / parts) + 1;
        for (int first = 0; first < readings.Length; first += size)
        {
            ReadOnlySpan<double> part = readings.Slice(first, Math.Min(size, readings.Length - first));
            Extremes extremes = Of(part);
            int low = Math.Max(0, part.IndexOf(extremes.Min));
            int high = Math.Max(0, part.IndexOf(extremes.Max));
            kept.Add(first + Math.Min(low, high));
            if (low != high)
            {
                kept.Add(first + Math.Max(low, high));
            }
        }

        return kept;
    }
}
