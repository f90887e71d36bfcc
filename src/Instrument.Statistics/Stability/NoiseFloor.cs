namespace Instrument.Statistics;

/// <summary>
/// Where averaging stops helping: the lowest Allan deviation after which the curve clearly stops falling.
/// </summary>
internal static class NoiseFloor
{
    private const int MaxBlocks = 1 << 16;

    /// <summary>The averaging time in slots, and the deviation there.</summary>
    public static (double Time, double Deviation)? Of(CleanedRecord record)
    {
        List<(double Time, double Deviation, double Low)> curve = Curve(record);

        // A filter makes the curve rise at first, so a floor counts only after a fall.
        int lowest = -1;
        for (int i = 1; i < curve.Count - 2; i++)
        {
            if (curve[i].Deviation < curve[i - 1].Deviation && (lowest < 0 || curve[i].Deviation < curve[lowest].Deviation))
            {
                lowest = i;
            }
        }

        bool hasStopped = lowest > 0 && curve[^1].Low > 1.5 * curve[lowest].Deviation * Math.Sqrt(curve[lowest].Time / curve[^1].Time);
        return hasStopped ? (curve[lowest].Time, curve[lowest].Deviation) : null;
    }

    /// <summary>The plain deviation at octave steps, each with a value that it surely exceeds.</summary>
    private static List<(double Time, double Deviation, double Low)> Curve(CleanedRecord record)
    {
        int width = (record.Slots + MaxBlocks - 1) / MaxBlocks;
        double[] means = MeansOfBlocks(record, width);
        List<(double, double, double)> curve = [];
        for (int length = means.Length; length >= 4; length /= 2, width *= 2)
        {
            double squares = 0;
            int pairs = 0;
            for (int b = 1; b < length; b++)
            {
                double change = means[b] - means[b - 1];
                if (!double.IsNaN(change))
                {
                    squares += change * change;
                    pairs++;
                }
            }

            if (pairs >= 3)
            {
                double deviation = Math.Sqrt(squares / (2 * pairs));
                curve.Add((width, deviation, deviation / (1 + (2 / Math.Sqrt(pairs)))));
            }

            PairMeans.Of(means.AsSpan(0, length), means.AsSpan(0, length / 2));
        }

        return curve;
    }

    private static double[] MeansOfBlocks(CleanedRecord record, int width)
    {
        double[] means = new double[record.Slots / width];
        for (int b = 0; b < means.Length; b++)
        {
            (double sum, int count) = width == 1
                ? (record.Residual[b], record.Used[b] ? 1 : 0)
                : (Vectors.Sum(record.Residual.AsSpan(b * width, width)), record.Used.AsSpan(b * width, width).Count(true));
            means[b] = count > 0 ? sum / count : double.NaN;
        }

        return means;
    }
}
