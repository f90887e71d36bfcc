namespace Instrument.Statistics;

/// <summary>The analysis of a record that is all in memory: clean, look at the slow part, sum the autocorrelation, conclude.</summary>
internal sealed class RecordAnalysis
{
    // A settled part may hold a further transient, such as a second time constant.
    public const int MaxSettlingRounds = 3;

    private const int MaxShownLags = 256;

    private readonly AnalysisOptions _options;
    private readonly Range _valid;
    private readonly CleanedRecord? _record;
    private readonly double? _step;
    private readonly Findings? _findings;

    public RecordAnalysis(ReadOnlySpan<double> all, AnalysisOptions options, int round = 0, Extremes? earlier = null)
    {
        _options = options;
        Extremes extremes = Extremes.Of(all).With(earlier ?? Extremes.None);
        _valid = Readings.ValidRange(all);
        ReadOnlySpan<double> readings = all[_valid];
        if (readings.Length < 2)
        {
            Result = readings.IsEmpty ? ResultBuilder.TooFew(0, null, extremes) : ResultBuilder.OneReading(readings[0], extremes, options);
            return;
        }

        Resolution resolution = Resolution.Of(readings);
        _record = new Cleaner(options).Clean(readings, resolution);
        SlowAnalysis slow = new(readings, _record, options.TrendDegree);
        double range = _record.Range(readings);
        _step = options.Resolution ?? (range > 0 ? resolution.Step(range) : null);
        (FirstZero? sums, double[]? acf) = range < Readings.MinRange ? default : Correlate(_record);
        int start = _valid.Start.Value;
        _findings = new Findings(_record.Count, _record.Slots, _record.Mean(), sums, acf, slow)
        {
            Start = start,
            Outliers = _record.Outliers.Count,
            OutlierLimit = _record.OutlierLimit,
            Tones = [.. _record.Model.Tones.Select(tone => tone.Describe(_record.Model.HalfSpan, -start, options.SampleInterval ?? 1))],
            Step = _step,
            Range = range,
            Extremes = extremes,
            Distribution = sums is null ? null : DistributionCheck.Of(_record, sums, _step, options),
            Settled =
                round < MaxSettlingRounds && slow.Transient is { } transient ? Settle(all, start + transient.SettledFrom, round) : null,
        };
        Result = ResultBuilder.From(options, _findings);
    }

    public Analysis Result { get; }

    /// <summary>Null for fewer than two readings. Its slots count from the first valid one.</summary>
    public SlowAnalysis? Slow => _findings?.Slow;

    public Dither? Dither => _findings?.Dither;

    /// <summary>
    /// A few readings of filtered noise can pass for a tone. A long record without that tone knows better, if they fit it.
    /// </summary>
    public static RecordAnalysis Of(ReadOnlySpan<double> readings, AnalysisOptions options, Extremes? earlier = null)
    {
        RecordAnalysis analysis = new(readings, options, 0, earlier);
        bool doubtsTone = options.Noise is { } noise && analysis._record is { } record
            && record.Model.Tones.Exists(tone => !tone.IsFixed && !noise.HasTone(tone.Frequency, record.Slots));
        return doubtsTone
            && new RecordAnalysis(readings, options with { FindTones = false }, 0, earlier) is { Result.Noise: not null } plain
            ? plain
            : analysis;
    }

    public Inspection Inspect(ReadOnlySpan<double> all)
    {
        double[] cleaned = new double[all.Length];
        double[] trend = new double[all.Length];
        Array.Fill(cleaned, double.NaN);
        Array.Fill(trend, double.NaN);
        int start = _valid.Start.Value;
        if (_record is null)
        {
            all[_valid].CopyTo(cleaned.AsSpan(start));
            return new(Result, cleaned, trend, [], new([], [], [], []));
        }

        for (int i = 0; i < _record.Slots; i++)
        {
            cleaned[start + i] = _record.Used[i] ? Result.Mean!.Value + _record.Residual[i] : double.NaN;
            trend[start + i] = _record.Model.Origin + _record.Model.Trend(i);
        }

        Curves curves = Result.LagCutoff is null ? new([], [], [], []) : RecordCurves.Of(all[_valid], _record, Result, _options, _step);
        return new(Result, cleaned, trend, _record.Outliers.ConvertAll(i => start + i), curves);
    }

    private static (FirstZero?, double[]?) Correlate(CleanedRecord record)
    {
        double[] lagged = Autocorrelation.ToFirstZero(record.Residual);
        if (Math.Sqrt(lagged[0] / record.Count) <= record.Model.Rounding)
        {
            return default;
        }

        FirstZero sums = new(record.Count, record.Slots, lagged[0]);
        for (int lag = 1; lag < lagged.Length && sums.Add(lagged[lag] / lagged[0]); lag++)
        {
        }

        int shown = (int)Math.Min(lagged.Length, Math.Clamp(sums.Cutoff + 2, 21, MaxShownLags));
        return (sums, Array.ConvertAll(lagged[..shown], sum => sum / lagged[0]));
    }

    private SettledAnalysis Settle(ReadOnlySpan<double> all, double from, int round) =>
        from <= all.Length - SettledAnalysis.MinReadings
            ? SettledAnalysis.Of(all[(int)from..], (int)from, _record!.Model.Tones, _options, round + 1)
            : SettledAnalysis.None;
}
