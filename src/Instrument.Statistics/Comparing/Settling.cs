using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>Finds how long alternating readings take to settle, from all the changes laid over each other.</summary>
internal static class Settling
{
    private const double MaxShare = 0.8;

    /// <summary>How many readings to leave out after each change, and whether that is enough.</summary>
    public static (int Readings, bool HasSettled) Of(double[] readings, List<Turn> turns)
    {
        int length = turns.Count > 1 ? turns.Skip(1).Select(turn => turn.To - turn.From).Order().ElementAt((turns.Count - 2) / 2) : 0;
        List<Turn> whole = [.. turns.Skip(1).Where(turn => turn.To - turn.From >= length)];
        if (length < 2)
        {
            return (0, true);
        }

        // The signs alternate, so a drift within the turns cancels.
        int tail = Math.Max(length / 4, 1);
        double[] ends = [.. whole.Select(turn => JumpSearch.Level(readings.AsSpan(turn.From + length - tail, tail)))];
        double noise =
            whole.SelectMany(turn => Enumerable.Range(turn.From + length - tail, tail).Select(i => Math.Abs(readings[i] - readings[i - 1])))
            .Where(double.IsFinite).Median();
        (double Size, double U) Left(int place)
        {
            double[] all =
                [.. whole.Select((turn, k) => (readings[turn.From + place] - ends[k]) * (turn.IsB ? 1 : -1)).Where(double.IsFinite)];
            double spread = all.Length >= 4 ? all.StandardDeviation() : 1.5 * noise;
            return (Math.Abs(all.Median()), 1.25 * spread / Math.Sqrt(all.Length));
        }

        // A reading taken during the change lies anywhere between the two levels, so the first may scatter instead of leaning.
        int seen = 0;
        while (seen < length - tail && Left(seen) is var left
            && (left.Size > 2.5 * left.U || IsWild(left.U, Left(length - tail - 1).U, seen)))
        {
            seen++;
        }

        if (seen == 0)
        {
            return (0, true);
        }

        // What has sunk into the noise of one place still biases the mean of many, so the decay is followed further.
        double fall = Math.Log(Math.Max(Left(0).Size / Math.Max(2.5 * Left(Math.Min(seen, length - tail - 1)).U, double.Epsilon), Math.E));
        double timeConstant = seen / fall;
        double further = seen == 1 && fall > 3 ? 0 : timeConstant * Math.Max(Math.Log(25 * timeConstant / Math.Sqrt(length)), 1);
        int most = Math.Max((int)(MaxShare * length), 1);
        return ((int)Math.Min(Math.Ceiling(seen + further), most), seen < length - tail || (seen == 1 && length < 4));
    }

    private static bool IsWild(double u, double settledU, int place) => place < 2 && u > 30 * settledU;
}
