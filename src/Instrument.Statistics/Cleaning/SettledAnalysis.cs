namespace Instrument.Statistics;

/// <summary>The analysis of what follows a step or a warm-up.</summary>
/// <param name="Part">Null where too little has settled to give a result.</param>
/// <param name="Steady">Whether that part is steady.</param>
/// <param name="Levels">The levels within that part.</param>
internal sealed record SettledAnalysis(SettledPart? Part, bool? Steady, LevelRange? Levels)
{
    public const int MinReadings = 10;

    // Less of a tone cannot be told from the level.
    private const double MinCycles = 2;

    public static SettledAnalysis None { get; } = new(null, false, null);

    /// <summary>The tones of the whole record are in its settled part too, even where that is too short to show them.</summary>
    /// <param name="rest">The readings after the transient.</param>
    /// <param name="from">The slot at which they begin.</param>
    /// <param name="tones">What was removed from the whole.</param>
    /// <param name="options">As for the whole.</param>
    /// <param name="round">How many transients came before.</param>
    public static SettledAnalysis Of(ReadOnlySpan<double> rest, long from, List<ToneTerm> tones, AnalysisOptions options, int round)
    {
        Analysis result = new RecordAnalysis(rest, options, round).Result;
        double interval = options.SampleInterval ?? 1;
        int slots = rest.Length;
        List<ToneTerm> missed = tones.FindAll(tone =>
            !result.Cleaning.Tones.Any(found => Math.Abs((found.Frequency * interval) - tone.Frequency) * slots < 1));
        if (missed.Exists(tone => tone.Frequency * slots < MinCycles))
        {
            return None;
        }

        if (missed.Count > 0)
        {
            options = options with { FixedTones = [.. options.FixedTones, .. missed.Select(tone => tone.Frequency / interval)] };
            result = new RecordAnalysis(rest, options, round).Result;
        }

        return result switch
        {
            { Settled: { } later } => new(later with { From = from + later.From }, result.Steady, result.Levels),
            { N: >= MinReadings, Mean: double mean } when !result.Flags.Any(flag => flag.Code is FlagWriter.Step or FlagWriter.Settling) =>
                new(new(from, result.N, mean, result.NEff, result.Interval), result.Steady, result.Levels),
            _ => None with { Levels = result.Levels },
        };
    }
}
