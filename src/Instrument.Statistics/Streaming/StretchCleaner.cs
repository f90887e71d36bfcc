namespace Instrument.Statistics;

/// <summary>
/// Cleans a run one stretch at a time. Tones are fitted afresh in each, so hum whose phase wanders is followed.
/// A stretch that cannot hold an outlier, in a run without tones, passes without a fit.
/// </summary>
internal sealed class StretchCleaner
{
    public const int Length = 4096;

    /// <summary>Slower tones are left to the block means of the whole run.</summary>
    public const double LowestFrequency = 16.0 / Length;

    private const int SearchEvery = 64;

    private long _stretches;
    private double _limit = double.NaN;
    private Resolution _resolution = Resolution.Unknown;
    private (double Low, double High) _extremes = (double.MaxValue, double.MinValue);
    private Tone[] _tones = [];

    /// <summary>Of the readings as they came. NaN for a run that was saved by a version that did not keep them.</summary>
    public Extremes Extremes { get; set; } = Extremes.None;

    public double? Limit => double.IsNaN(_limit) ? null : _limit;

    public double Range => _extremes.High - _extremes.Low;

    public double? Step => Range > 0 ? _resolution.Step(Range) : null;

    /// <summary>As fitted in the latest stretch.</summary>
    public IReadOnlyList<Tone> Tones => _tones;

    /// <summary>The cleaned values of the last readings of a stretch; those before them are only context.</summary>
    /// <param name="stretch">Raw, NaN in holes.</param>
    /// <param name="cleaned">As long as the values wanted, and used only if any differs from its reading.</param>
    /// <param name="start">The slot at which the stretch begins.</param>
    /// <param name="options">What to remove.</param>
    /// <param name="outliers">
    /// Where among the values outliers were. Each has a residual of zero there, so that a drift stays balanced.
    /// </param>
    public ReadOnlySpan<double> Clean(
        ReadOnlySpan<double> stretch, Span<double> cleaned, long start, AnalysisOptions options, out int[] outliers)
    {
        outliers = [];
        ReadOnlySpan<double> fresh = stretch[^cleaned.Length..];
        (double low, double high) = Readings.Extremes(fresh);
        Extremes = Extremes.With(double.IsNaN(low) ? Extremes.Of(fresh) : new(low, high));
        if (fresh[Readings.ValidRange(fresh)].IsEmpty)
        {
            cleaned.Fill(double.NaN);
            return cleaned;
        }

        bool isDue = long.IsPow2(_stretches) || _stretches % SearchEvery == 0 || double.IsNaN(low);
        if (isDue || (high > low && _resolution.Smallest > (high - low) / 4))
        {
            _resolution = _resolution.With(Resolution.Of(fresh));
        }

        // Clean noise spans at most about 1.5 limits; an outlier is a whole limit from the middle, and so widens that.
        bool mayHoldOutlier = options.RemoveOutliers && !(high - low <= 1.5 * _limit);
        bool mayHoldTone = _tones.Length > 0 || (isDue && (options.FindTones || options.FixedTones.Count > 0));
        bool fits = mayHoldOutlier || mayHoldTone || (isDue && options.RemoveOutliers);
        bool alters = fits || double.IsNaN(low);
        if (alters)
        {
            fresh.CopyTo(cleaned);
            outliers = fits ? Fit(stretch, cleaned, start, options with { FindTones = options.FindTones && mayHoldTone }) : [];
        }

        if (outliers.Length > 0 || double.IsNaN(low))
        {
            (low, high) = DropInvalid(fresh, cleaned, outliers);
        }

        _extremes = (Math.Min(_extremes.Low, low), Math.Max(_extremes.High, high));
        _stretches++;
        return alters ? cleaned : fresh;
    }

    public StretchCleaner Clone() => (StretchCleaner)MemberwiseClone();

    public void Transfer(Checkpoint state)
    {
        state.Value(ref _stretches);
        Span<double> values = [_limit, _extremes.Low, _extremes.High, _resolution.Smallest, _resolution.Repeats, _resolution.Pairs];
        state.Values(values);
        _limit = values[0];
        _extremes = (values[1], values[2]);
        _resolution = new(values[3], (long)values[4], (long)values[5]);
        int count = _tones.Length;
        state.Count(ref count, 64);
        Tone[] tones = new Tone[count];
        for (int i = 0; i < count; i++)
        {
            double[] fields = state.IsLoading ? new double[6] : Fields(_tones[i]);
            state.Values(fields);
            tones[i] = new(fields[0], double.IsNaN(fields[1]) ? null : fields[1], fields[2], fields[3], fields[4], fields[5], null);
        }

        _tones = tones;
    }

    private static double[] Fields(Tone tone) =>
        [tone.Frequency, tone.UFrequency ?? double.NaN, tone.Amplitude, tone.UAmplitude, tone.Phase, tone.UPhase];

    /// <summary>Makes every invalid value NaN, and gives the extremes of the raw readings that stay.</summary>
    private static (double Low, double High) DropInvalid(ReadOnlySpan<double> raw, Span<double> cleaned, int[] outliers)
    {
        double low = double.MaxValue;
        double high = double.MinValue;
        for (int i = 0; i < raw.Length; i++)
        {
            if (!Readings.IsValid(raw[i]))
            {
                cleaned[i] = double.NaN;
            }
            else if ((raw[i] < low || raw[i] > high) && Array.BinarySearch(outliers, i) < 0)
            {
                low = Math.Min(low, raw[i]);
                high = Math.Max(high, raw[i]);
            }
        }

        return (low, high);
    }

    private int[] Fit(ReadOnlySpan<double> stretch, Span<double> cleaned, long start, AnalysisOptions options)
    {
        Range valid = Readings.ValidRange(stretch);
        ReadOnlySpan<double> readings = stretch[valid];
        if (readings.Length < 2)
        {
            return [];
        }

        Cleaner cleaner = new(options) { TotalCount = (_stretches + 1) * Length, Search = new() { Lowest = LowestFrequency } };
        CleanedRecord record = cleaner.Clean(readings, _resolution);
        int offset = valid.Start.Value - (stretch.Length - cleaned.Length);
        for (int i = Math.Max(0, -offset); record.Model.Tones.Count > 0 && i < readings.Length; i++)
        {
            cleaned[i + offset] = record.Used[i] ? record.Model.Origin + (record.Model.Trend(i) + record.Residual[i]) : double.NaN;
        }

        int[] outliers = [.. record.Outliers.Select(i => i + offset).Where(i => i >= 0)];
        foreach (int i in outliers)
        {
            cleaned[i] = record.Model.Origin + record.Model.Trend(i - offset);
        }

        _limit = record.OutlierLimit ?? _limit;
        _tones = [.. record.Model.Tones.Select(tone => tone.Describe(record.Model.HalfSpan, -(start + valid.Start.Value), 1))];
        return outliers;
    }
}
