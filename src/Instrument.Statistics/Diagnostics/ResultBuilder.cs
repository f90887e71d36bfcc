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

    public static Analysis OneReading(double reading, Extremes extremes, AnalysisOptions options)
    {
        Analysis alone = TooFew(1, reading, extremes);
        if (options.Noise is null)
        {
            return alone;
        }

        Headline headline = Headline.OfOneReading(options.Noise, options);
        return alone with
        {
            Interval = headline.Interval,
            Noise = Origin(headline, options),
            Flags = headline.IsLearned
                ? [.. alone.Flags.SkipLast(1)]
                : [.. alone.Flags, FlagWriter.NotLearned(headline.Match!, options.Noise)],
        };
    }

    public static Analysis From(AnalysisOptions options, Findings findings)
    {
        SlowAnalysis slow = findings.Slow;
        double interval = options.SampleInterval ?? 1;
        Headline headline = Headline.Of(findings, options);
        bool isSpreadKnown = !findings.IsDriftDominated && !findings.IsOutOfRange;
        Analysis result = (findings.Sums?.Estimates() ?? new() { N = findings.Count, S = isSpreadKnown ? 0 : null }) with
        {
            Mean = findings.Mean,
            Acf = findings.Acf,
            Interval = headline.Interval,
            Noise = Origin(headline, options),
            Slope = LevelFinder.Slope(findings, headline, options),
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
            Advice = Advisor.For(result, findings, headline, options),
            Flags = new FlagWriter(result, findings, headline, options).All(),
        };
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

    private static NoiseOrigin? Origin(Headline headline, AnalysisOptions options) =>
        headline.IsLearned ? new(options.Noise!.Source, options.Noise.Count, options.Noise.Wanders) : null;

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
