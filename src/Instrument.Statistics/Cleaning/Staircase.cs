using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>
/// Describes a record by the levels between its jumps. Each is taken from its later half, since the first may be settling.
/// </summary>
internal static class Staircase
{
    public static Transient? Of(ReadOnlySpan<double> readings, CleanedRecord record)
    {
        if (record.Jumps.Count == 0)
        {
            return null;
        }

        int[] edges = [0, .. record.Jumps, readings.Length];
        List<(double Time, double Level, double Slope)> levels = [];
        double spread = double.NaN;
        for (int s = 1; s < edges.Length; s++)
        {
            int from = (edges[s - 1] + edges[s]) / 2;
            int middle = (from + edges[s]) / 2;
            double level = JumpSearch.Level(readings[from..edges[s]]) - record.Model.Origin;
            double change = JumpSearch.Level(readings[middle..edges[s]]) - JumpSearch.Level(readings[from..middle]);
            if (!double.IsNaN(level))
            {
                double[] sample = Readings.Sample(readings[from..edges[s]], 255);
                spread = sample.StandardDeviation();
                bool drifts = Math.Abs(change) > 8 * spread / Math.Sqrt(sample.Length);
                levels.Add((middle, level, drifts ? 2 * change / (edges[s] - from) : 0));
            }
        }

        if (levels.Count < 2)
        {
            return null;
        }

        // A drift under the steps is no part of their height.
        double slope = levels.Select(level => level.Slope).Median();
        double size = levels[^1].Level - levels[^2].Level - (slope * (levels[^1].Time - levels[^2].Time));
        LevelPath path = LevelPath.Through(levels.ConvertAll(level => level.Level), 2 * spread);
        return new(IsStep: true, size, record.Jumps[^1], record.Jumps[^1] + 1, path) { Steps = record.Jumps.Count };
    }
}
