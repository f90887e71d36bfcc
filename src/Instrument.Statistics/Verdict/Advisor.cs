namespace Instrument.Statistics;

/// <summary>Works out how to sample and for how long.</summary>
internal static class Advisor
{
    public static Advice? For(Analysis result, Findings findings, AnalysisOptions options)
    {
        if (result.NEff is not double nEff)
        {
            return null;
        }

        double interval = options.SampleInterval ?? 1;
        double readingsEach = result.N / nEff;
        (double Time, double Deviation)? floor = Floor(findings.Slow.Slow);
        return new(
            CorrelationTime: readingsEach * interval,
            Bandwidth: 1 / (2 * readingsEach * interval),
            UsefulInterval: readingsEach > 1.5 ? readingsEach * interval / 2 : null,
            Target: options.TargetHalfWidth,
            TimeToTarget: TimeToTarget(result, findings, options.TargetHalfWidth, floor?.Deviation) * interval,
            FloorTime: floor?.Time * findings.Block * interval,
            Floor: floor?.Deviation);
    }

    private static double? TimeToTarget(Analysis result, Findings findings, double? target, double? floor)
    {
        if (result.Interval is not { } interval || target is null)
        {
            return null;
        }

        if (interval.HalfWidth <= target)
        {
            return 0;
        }

        double normal = StudentLaw.NormalFactor(interval.P);
        bool isBarred = normal * floor > target || (findings.IsQuantised && normal * findings.Step / Math.Sqrt(12) > target);
        return isBarred ? null : findings.Slots * (Math.Pow(interval.HalfWidth / target.Value, 2) - 1);
    }

    /// <summary>
    /// The lowest Allan deviation after which the curve clearly stops falling, with any drift left in.
    /// A filter makes the curve rise at first, so a floor counts only after a fall.
    /// </summary>
    private static (double Time, double Deviation)? Floor(SlowRecord slow)
    {
        Bins bins = slow.Bins;
        List<(double Time, double Deviation, double Low)> curve = [];
        double[] sums = [.. slow.Sums];
        double[] counts = [.. bins.Counts];
        for (int length = bins.Length, width = bins.Width; length >= 4; length /= 2, width *= 2)
        {
            (double squares, int pairs) = (0, 0);
            for (int b = 1; b < length; b++)
            {
                if (2 * Math.Min(counts[b], counts[b - 1]) >= width)
                {
                    double change = (sums[b] / counts[b]) - (sums[b - 1] / counts[b - 1]);
                    (squares, pairs) = (squares + (change * change), pairs + 1);
                }
            }

            if (pairs >= 3)
            {
                double deviation = Math.Sqrt(squares / (2 * pairs));
                curve.Add((width, deviation, deviation / (1 + (2 / Math.Sqrt(pairs)))));
            }

            for (int b = 0; b < length / 2; b++)
            {
                (sums[b], counts[b]) = (sums[2 * b] + sums[(2 * b) + 1], counts[2 * b] + counts[(2 * b) + 1]);
            }
        }

        int lowest = -1;
        for (int i = 1; i < curve.Count - 2; i++)
        {
            lowest = curve[i].Deviation < curve[i - 1].Deviation && (lowest < 0 || curve[i].Deviation < curve[lowest].Deviation) ? i : lowest;
        }

        bool hasStopped = lowest > 0 && curve[^1].Low > 1.5 * curve[lowest].Deviation * Math.Sqrt(curve[lowest].Time / curve[^1].Time);
        return hasStopped ? (curve[lowest].Time, curve[lowest].Deviation) : null;
    }
}
