namespace Instrument.Statistics;

/// <summary>Puts findings into a result, the same way for a record and for a run.</summary>
internal static class ResultBuilder
{
    private static readonly int[] MainsFrequencies = [50, 60, 100, 120, 150, 180];

    public static Analysis TooFew(long count, double? mean, Extremes extremes) => new()
    {
        N = count,
        Mean = mean,
        Levels = mean is double level ? new(level, level, level, double.NaN, extremes.Low, extremes.High, 0) : null,
        Flags = extremes.HasTooLarge ? [FlagWriter.TooLarge, FlagWriter.TooFew(count)] : [FlagWriter.TooFew(count)],
    };

    public static Analysis From(AnalysisOptions options, Findings findings)
    {
        SlowAnalysis slow = findings.Slow;
        double interval = options.SampleInterval ?? 1;
        bool isSpreadKnown = !findings.IsDriftDominated && !findings.IsOutOfRange;
        Analysis result = (findings.Sums?.Estimates() ?? new() { N = findings.Count, S = isSpreadKnown ? 0 : null }) with
        {
            Mean = findings.Mean,
            Acf = findings.Acf,
            Interval = findings.IsOutOfRange ? null : Headline(options, findings),
            Slope = LevelFinder.Slope(findings, options),
            Cleaning = new()
            {
                Outliers = findings.Outliers,
                OutlierLimit = findings.OutlierLimit,
                TrendDegree = slow.Record.Model.Degree,
                Drift = slow.Drift is { } drift
                    ? new(drift.Rate / (findings.Block * interval), drift.URate / (findings.Block * interval))
                    : null,
                Tones = [.. findings.Tones.Select(tone => tone with { Mains = Mains(tone, options.SampleInterval, findings.Slots) })],
            },
            Settled = findings.Settled?.Part,
            Distribution = findings.Distribution,
        };
        return result with
        {
            Levels = LevelFinder.Levels(findings, result.Interval, options.CoverageProbability),
            Steady = IsSteady(result, findings),
            Advice = Advisor.For(result, findings, options),
            Flags = new FlagWriter(result, findings, options).All(),
        };
    }

    /// <summary>Widens an interval to the step between codes, q/√12.</summary>
    public static Interval BoundByResolution(Interval? interval, double step, double p)
    {
        double u = step / Math.Sqrt(12);
        if (interval?.U >= u)
        {
            return interval;
        }

        double halfWidth = Math.Max(StudentDistribution.NormalFactor(p) * u, interval?.HalfWidth ?? 0);
        return new(interval?.Method ?? "resolution", p, u, halfWidth / u, halfWidth, null);
    }

    private static bool? IsSteady(Analysis result, Findings findings)
    {
        if (findings.Slow.Transient is not null)
        {
            return findings.Settled?.Steady ?? false;
        }

        if (findings.Slow.Drifts)
        {
            return false;
        }

        return FlagWriter.IsShort(result) ? null : true;
    }

    private static Interval? Headline(AnalysisOptions options, Findings findings)
    {
        double p = options.CoverageProbability;
        SignalModel model = findings.Slow.Record.Model;
        Interval? interval = (findings.Sums, options) switch
        {
            (null, _) => findings.IsDriftDominated ? findings.Slow.Interval(p) : null,
            (var sums, { KnownAcf: { } acf }) => sums.Known(acf, model.Degree + findings.Slow.Binned.Touched.Count, p),
            (var sums, { Method: IntervalMethod.Ftz }) => sums.Interval(p),
            (var sums, { Method: IntervalMethod.DorozhovetsWarsza }) => sums.DorozhovetsWarsza(p),
            (var sums, _) => findings.Slow.Interval(p) ?? sums.Interval(p),
        };
        return findings.IsQuantised || (interval is null && findings.Step is not null)
            ? BoundByResolution(interval, findings.Step!.Value, p)
            : interval;
    }

    /// <summary>
    /// The grid keeps within about 0.2 % of its frequency. Where that blurs over much of the band, no alias can be named.
    /// </summary>
    private static double? Mains(Tone tone, double? interval, long slots)
    {
        foreach (int mains in interval is null ? [] : MainsFrequencies)
        {
            double cycles = mains * interval!.Value;
            double tolerance = (0.002 * cycles) + (0.5 / slots);
            if (tolerance < 0.03 && Math.Abs(ToneSearch.Alias(cycles) - (tone.Frequency * interval.Value)) <= tolerance)
            {
                return mains;
            }
        }

        return null;
    }
}
