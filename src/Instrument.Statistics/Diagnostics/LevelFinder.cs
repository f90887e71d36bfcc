namespace Instrument.Statistics;

/// <summary>Works out the slope and the range of the level, which a verdict needs beside the mean.</summary>
internal static class LevelFinder
{
    private const int Points = 64;

    public static SlopeEstimate? Slope(Findings findings, Headline headline, AnalysisOptions options)
    {
        double p = options.CoverageProbability;
        SlopeEstimate? slope = findings.Slow.Slope(p);
        if (findings.IsOutOfRange || (findings.Range == 0 && findings.Step is null))
        {
            return null;
        }

        // Readings that keep to one code can hide a change of a whole code.
        double hidden = headline.Limiting is { } codes ? codes.Step * findings.Block / findings.Slots : 0;
        double time = findings.Block * (options.SampleInterval ?? 1);
        return slope is null
            ? null
            : new(
                slope.Rate / time,
                Math.Max(slope.StandardUncertainty, hidden / Math.Sqrt(3)) / time,
                Math.Max(slope.HalfWidth, hidden) / time);
    }

    public static LevelRange Levels(Findings findings, Interval? interval, double p)
    {
        double halfWidth = interval?.HalfWidth ?? double.NaN;
        LevelPath path = findings.Slow.Transient is { } transient
            ? AfterTransient(transient.Path.Plus(findings.Origin + findings.Slow.Record.Model.Origin), findings.Settled?.Levels)
            : AlongTrend(findings, halfWidth, p);
        double ripple = findings.Tones.Sum(tone => tone.Amplitude);
        return new(path.Lowest, path.Highest, path.Latest, path.LatestHalfWidth, findings.Extremes.Low, findings.Extremes.High, ripple);
    }

    private static LevelPath AfterTransient(LevelPath path, LevelRange? settled) => settled is { LatestHalfWidth: >= 0 }
        ? new(Math.Min(path.Lowest, settled.Lowest), Math.Max(path.Highest, settled.Highest), settled.Latest, settled.LatestHalfWidth)
        : path;

    private static LevelPath AlongTrend(Findings findings, double halfWidth, double p)
    {
        SlowAnalysis slow = findings.Slow;
        SignalModel model = slow.Record.Model;
        if (model.Degree == 0 && slow.Drift is null)
        {
            return new(findings.Mean, findings.Mean, findings.Mean, halfWidth);
        }

        // A run's last readings lie beyond the middle of its last whole block.
        double first = (0.5 / findings.Block) - 0.5;
        double last = Math.Max(slow.Record.Slots - 1 - first, ((findings.Slots - 0.5) / findings.Block) - 1.5);
        double At(double slot) => model.Degree > 0
            ? findings.Origin + model.Origin + model.Trend(slot)
            : findings.Mean + (slow.Drift!.Rate * (slot - slow.MeanTime));
        double[] levels = [.. Enumerable.Range(0, Points + 1).Select(i => At(first + ((last - first) * i / Points)))];
        return LevelPath.Through(levels, double.Hypot(halfWidth, slow.HalfWidthOfTrendAtEnd(p)));
    }
}
