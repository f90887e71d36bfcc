namespace Instrument.Statistics;

/// <summary>The interval that a result states, and what decided it.</summary>
/// <param name="Interval">Null where none can be estimated.</param>
/// <param name="Match">How the readings fitted a learned noise, if one was given.</param>
/// <param name="Limiting">The codes, where they and not the noise set much of the interval.</param>
internal sealed record Headline(Interval? Interval, NoiseMatch? Match, Dither? Limiting)
{
    private const double NotableWidening = 1.5;

    public bool IsLearned => Match?.Interval is not null;

    public static Headline Of(Findings findings, AnalysisOptions options)
    {
        if (findings.IsOutOfRange)
        {
            return new(null, null, null);
        }

        NoiseMatch? match = options.Noise is { } noise ? NoiseMatch.Of(noise, findings, options) : null;
        Interval? interval = match?.Interval ?? FromReadings(findings, options);
        Dither? dither = findings.Dither ?? (interval is null && findings.Step is double step ? new(step, 0, null) : null);
        Headline headline = Bounded(interval, match, dither, options);
        double? nEff = findings.Sums is { } sums && headline.Interval is { U: > 0 and var u } ? Math.Pow(sums.S / u, 2) : null;
        return headline with { Interval = headline.Interval is null ? null : headline.Interval with { NEff = nEff } };
    }

    public static Headline OfOneReading(LearnedNoise noise, AnalysisOptions options)
    {
        NoiseMatch match = NoiseMatch.OfOneReading(noise, options);
        return Bounded(match.Interval, match, null, options);
    }

    private static Headline Bounded(Interval? interval, NoiseMatch? match, Dither? dither, AnalysisOptions options)
    {
        // The long record knows σ better, but was taken at another level.
        dither = match?.Interval is null ? dither : options.Noise!.Dither is { } learned ? learned with { Offset = null } : null;
        Interval? bounded = dither?.Bound(interval, options.CoverageProbability) ?? interval;
        bool limits = dither is { Sigma: 0 } || bounded?.HalfWidth > NotableWidening * interval?.HalfWidth;
        return new(bounded, match, limits ? dither : null);
    }

    private static Interval? FromReadings(Findings findings, AnalysisOptions options)
    {
        double p = options.CoverageProbability;
        return (findings.Sums, options) switch
        {
            (null, _) => findings.IsDriftDominated ? findings.Slow.Interval(p) : null,
            (var sums, { KnownAcf: { } acf }) => sums.Known(acf, findings.Slow.Record.Model.Degree + findings.Slow.Binned.Touched.Count, p),
            (var sums, { Method: IntervalMethod.Ftz }) => sums.Interval(p),
            (var sums, { Method: IntervalMethod.DorozhovetsWarsza }) => sums.DorozhovetsWarsza(p),
            (var sums, _) => findings.Slow.Interval(p) ?? sums.Interval(p),
        };
    }
}
