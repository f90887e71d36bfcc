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
        (double Time, double Deviation)? floor = NoiseFloor.Of(findings.Slow.Record);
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

        double normal = StudentDistribution.NormalFactor(interval.P);
        bool isBarred = normal * floor > target || (findings.IsQuantised && normal * findings.Step / Math.Sqrt(12) > target);
        return isBarred ? null : findings.Slots * (Math.Pow(interval.HalfWidth / target.Value, 2) - 1);
    }
}
