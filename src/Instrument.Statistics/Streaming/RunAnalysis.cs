namespace Instrument.Statistics;

/// <summary>
/// The result of a run. Its block means go through the same search for trends, steps and slow tones as a record's readings.
/// </summary>
internal sealed class RunAnalysis
{
    // A tone must span this many blocks, or it could be the alias of one that is shorter than a block.
    private const double MinBlocksPerCycle = 32;

    private readonly Ladder _ladder;
    private readonly RunBlocks _blocks;
    private readonly AnalysisOptions _options;
    private readonly double[] _fitted = [];
    private readonly RunCorrelation? _correlation;

    public RunAnalysis(
        StretchCleaner cleaner, Ladder ladder, BlockMeans blockMeans, double origin, long leadingHoles, AnalysisOptions options)
    {
        _ladder = ladder;
        _blocks = new RunBlocks(blockMeans);
        _options = options;
        Range whole = Readings.ValidRange(_blocks.WholeMeans);
        ReadOnlySpan<double> means = _blocks.WholeMeans.AsSpan(whole);
        if (means.Length < 2)
        {
            double? level = _blocks.Count > 0 ? origin + _blocks.Mean : null;
            Result = ResultBuilder.TooFew(_blocks.Used, level, cleaner.Extremes) with { Cleaning = new() { Outliers = _blocks.Outliers } };
            return;
        }

        CleanedRecord record = new Cleaner(ForBlockMeans()) { Search = SlowTones() }.Clean(means, Resolution.Unknown);
        SlowAnalysis slow = new(means, record, options.TrendDegree);
        (_fitted, double mean) = Fitted(record.Model, whole.Start.Value);
        RunCorrelation correlation = new(ladder, _blocks, _fitted);
        _correlation = correlation.IsResolved && cleaner.Range >= Readings.MinRange ? correlation : null;
        FirstZero? sums = _correlation?.SumToFirstZero();
        long start = leadingHoles + ((_blocks.First + whole.Start.Value) * _blocks.Block);
        double? step = options.Resolution ?? cleaner.Step;
        Result = ResultBuilder.From(options, new Findings(_blocks.Used, _blocks.Slots, origin + mean, sums, FirstLags(sums), slow)
        {
            Block = _blocks.Block,
            Start = start,
            IsDriftDominated = _correlation is null && cleaner.Range > 0 && slow.Noise is not null,
            Outliers = _blocks.Outliers,
            OutlierLimit = cleaner.Limit,
            Tones =
                [.. cleaner.Tones.Select(InTimeUnits), .. record.Model.Tones.Select(tone => InTimeUnits(InReadings(tone, record, start)))],
            Step = step,
            Range = cleaner.Range,
            Origin = origin,
            Extremes = cleaner.Extremes,
            Settled = slow.Transient is { } transient
                ? Shifted(
                    Settle(blockMeans, _blocks.First + whole.Start.Value + Math.Ceiling(transient.SettledFrom) + 1, record.Model.Tones,
                        step),
                    origin,
                    leadingHoles)
                : null,
        });
    }

    public Analysis Result { get; }

    public Curves Curves() =>
        _correlation is null ? new([], [], [], []) : RunCurves.Of(_ladder, _blocks, _fitted, _correlation, Result, _options);

    private AnalysisOptions ForBlockMeans() => new()
    {
        RemoveOutliers = false,
        FindTones = _options.FindTones,
        TrendDegree = _options.TrendDegree,
        CoverageProbability = _options.CoverageProbability,
        FixedTones =
        [
            .. _options.FixedTones.Select(tone => ToneSearch.Alias(tone * (_options.SampleInterval ?? 1)) * _blocks.Block)
                .Where(cycles => cycles is > 0 and < 0.5),
        ],
    };

    // Block means weaken an aliased tone at least 32-fold, so a stronger line than that allows is real.
    private ToneSearch SlowTones() => new()
    {
        Highest = Math.Min(1 / MinBlocksPerCycle, StretchCleaner.LowestFrequency * _blocks.Block),
        MinAmplitude =
            StretchCleaner.LowestFrequency * _blocks.Block > 0.5 ? _blocks.Within * Math.Sqrt(2) / (MinBlocksPerCycle - 1) : 0,
    };

    /// <summary>The regular part in each block, levelled so that the readings' residuals sum to zero; and the cleaned mean.</summary>
    private (double[] Fitted, double Mean) Fitted(SignalModel model, int firstWhole)
    {
        double[] fitted = new double[_blocks.Counts.Length];
        double regular = 0;
        double tones = 0;
        for (int b = 0; b < fitted.Length; b++)
        {
            double tone = model.TonesAt(b - firstWhole);
            fitted[b] = model.Trend(b - firstWhole) + tone;
            regular += _blocks.Counts[b] * fitted[b];
            tones += _blocks.Counts[b] * tone;
        }

        // The last block is usually unfinished, which puts its middle early.
        double filled = ((double)_blocks.Slots / _blocks.Block) - (fitted.Length - 1);
        regular -= _blocks.Counts[^1] * (fitted[^1] - fitted[^2]) * (1 - filled) / 2;
        double level = _blocks.Mean - (regular / _blocks.Count);
        return (Array.ConvertAll(fitted, value => value + level), _blocks.Mean - (tones / _blocks.Count));
    }

    private double[]? FirstLags(FirstZero? sums) =>
        sums is null
            ? null
            : [1, .. Enumerable.Range(1, (int)Math.Clamp(sums.Cutoff + 1, 20, Rung.Lags - 1)).Select(lag => _correlation!.At(lag))];

    private Tone InReadings(ToneTerm tone, CleanedRecord record, long start) =>
        tone.Describe(record.Model.HalfSpan, -(start + ((_blocks.Block - 1) / 2.0)) / _blocks.Block, _blocks.Block);

    private Tone InTimeUnits(Tone tone) =>
        tone with
        {
            Frequency = tone.Frequency / (_options.SampleInterval ?? 1),
            UFrequency = tone.UFrequency / (_options.SampleInterval ?? 1),
        };

    private static SettledAnalysis Shifted(SettledAnalysis settled, double origin, long leadingHoles) => settled with
    {
        Part = settled.Part is { } part ? part with { From = leadingHoles + part.From, Mean = origin + part.Mean } : null,
        Levels = settled.Levels is { } levels
            ? levels with { Lowest = origin + levels.Lowest, Highest = origin + levels.Highest, Latest = origin + levels.Latest }
            : null,
    };

    private SettledAnalysis Settle(BlockMeans blockMeans, double from, List<ToneTerm> tones, double? step)
    {
        if (from > blockMeans.Length - SettledAnalysis.MinReadings)
        {
            return SettledAnalysis.None;
        }

        RunBlocks rest = new(blockMeans, (int)from);
        SettledAnalysis settled = SettledAnalysis.Of(rest.WholeMeans, rest.First, tones, ForBlockMeans() with { FindTones = false }, 0);
        if (settled.Part is not { } part)
        {
            return settled;
        }

        rest = new(blockMeans, (int)part.From);

        // Its n_eff would count blocks, not readings.
        Interval? interval = part.Interval is null ? null : part.Interval with { NEff = null };
        interval = step is double q && rest.Within < q / 2 ? Dither.AtLeastOneStep(interval, q, _options.CoverageProbability) : interval;
        return settled with
        {
            Part = new(rest.First * rest.Block, rest.Used, tones.Count > 0
            ? part.Mean
            : rest.Mean, NEff: null, interval)
        };
    }
}
