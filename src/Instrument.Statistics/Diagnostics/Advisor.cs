namespace Instrument.Statistics;

/// <summary>Works out how to sample and for how long.</summary>
internal static class Advisor
{
    public static Advice? For(Analysis result, Findings findings, Headline headline, AnalysisOptions options)
    {
        if (result.NEff is not double nEff)
        {
            return null;
        }

        double interval = options.SampleInterval ?? 1;
        options = options with { TargetHalfWidth = options.TargetHalfWidth * (options.TargetIsRelative ? Math.Abs(findings.Mean) : 1) };
        double readingsEach = result.N / nEff;
        (double Time, double Deviation)? floor = NoiseFloor.Of(findings.Slow.Record);
        return new(
            CorrelationTime: readingsEach * interval,
            Bandwidth: 1 / (2 * readingsEach * interval),
            UsefulInterval: readingsEach > 1.5 ? readingsEach * interval / 2 : null,
            Target: options.TargetHalfWidth,
            TimeToTarget: TimeToTarget(findings, headline, options, floor?.Deviation) * interval,
            FloorTime: floor?.Time * findings.Block * interval,
            Floor: floor?.Deviation);
    }

    private static double? TimeToTarget(Findings findings, Headline headline, AnalysisOptions options, double? floor)
    {
        if (headline.Interval is not { } interval || options.TargetHalfWidth is not double target)
        {
            return null;
        }

        if (interval.HalfWidth <= target)
        {
            return 0;
        }

        if (headline is { IsLearned: true, Limiting: null } && options.Noise!.ReadingsFor(target, interval.P) is long needed)
        {
            return Math.Max(needed - findings.Count, findings.Slots / 20.0);
        }

        // The 1/√n law does not hold under wander.
        bool wanders = headline.IsLearned ? options.Noise!.Wanders : findings.Slow.Wanders;
        double normal = StudentDistribution.NormalFactor(interval.P);
        bool isBarred = wanders || normal * floor > target || normal * headline.Limiting?.Step / Math.Sqrt(12) > target;
        return isBarred ? null : findings.Slots * (Math.Pow(interval.HalfWidth / target, 2) - 1);
    }
}
