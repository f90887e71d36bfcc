namespace Instrument.Statistics;

/// <summary>
/// The analysis of a run of any length, in well under a megabyte. Up to 4,096 readings it equals <see cref="Analyzer.Analyze"/>;
/// beyond, it cleans as it streams, and keeps exact short lags and block means for the long ones. One thread at a time may use it.
/// </summary>
public sealed class RunningAnalyzer
{
    private const int Stretch = StretchCleaner.Length;
    private const int FormatVersion = 2;

    // Stays in the first-level cache from one step to the next.
    private const int Chunk = 1024;

    [ThreadStatic]
    private static Memory<double> Scratch;

    // The latest raw readings, as a ring that starts over with each stretch.
    private double[] _raw = new double[Stretch];
    private int _waiting;
    private long _leadingHoles;
    private double _origin = double.NaN;
    private StretchCleaner _cleaner = new();
    private Ladder _ladder = new();
    private BlockMeans _blockMeans = new();
    private AnalysisOptions _options;

    /// <summary>An empty run.</summary>
    /// <param name="options">Null for the defaults.</param>
    public RunningAnalyzer(AnalysisOptions? options = null) => _options = AnalysisOptions.Checked(options);

    /// <summary>The options in force. A change to the cleaning applies to readings still to come; any other, to the whole run.</summary>
    public AnalysisOptions Options
    {
        get => _options;
        set => _options = AnalysisOptions.Checked(value);
    }

    /// <summary>Resumes a run from what <see cref="Save"/> wrote.</summary>
    /// <param name="stream">Positioned at the saved state.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="InvalidDataException">The state is damaged or from a later version.</exception>
    public static RunningAnalyzer Load(Stream stream, AnalysisOptions? options = null)
    {
        RunningAnalyzer run = new(options);
        run.Transfer(new Checkpoint(stream, isLoading: true));
        return run;
    }

    /// <summary>Takes the next readings; NaN is a hole.</summary>
    public void Add(ReadOnlySpan<double> readings)
    {
        if (_waiting == 0 && _blockMeans.Slots == 0)
        {
            int holes = Readings.ValidRange(readings).Start.Value;
            _cleaner.Extremes = _cleaner.Extremes.With(Extremes.Of(readings[..holes]));
            _leadingHoles += holes;
            readings = readings[holes..];
        }

        while (!readings.IsEmpty)
        {
            Span<double> room = Room(readings.Length);
            readings[..room.Length].CopyTo(room);
            readings = readings[room.Length..];
        }
    }

    /// <summary>Takes a gap of so many readings. A gap of any length is quick.</summary>
    public void Skip(long slots)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(slots);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(slots, 1L << 53);
        if (_waiting == 0 && _blockMeans.Slots == 0)
        {
            _leadingHoles += slots;
            return;
        }

        for (int rounds = 0; slots > 0; rounds++)
        {
            // By now the waiting stretch is all holes, so more of them may pass ahead of it.
            if (rounds == 2)
            {
                long whole = slots / Stretch * Stretch;
                _ladder.Skip(whole);
                _blockMeans.Skip(whole);
                slots -= whole;
            }

            Span<double> room = slots > 0 ? Room(slots) : [];
            room.Fill(double.NaN);
            slots -= room.Length;
        }
    }

    /// <summary>The result over every reading so far.</summary>
    public Analysis Analyze() => _blockMeans.Slots > 0
        ? Finish().Result
        : Shifted(RecordAnalysis.Of(_raw.AsSpan(0, _waiting), _options, _cleaner.Extremes).Result);

    /// <summary>The autocorrelation, spectrum and Allan deviation over every reading so far.</summary>
    public Curves Curves() =>
        _blockMeans.Slots > 0 ? Finish().Curves() : Analyzer.Inspect(_raw.AsSpan(0, _waiting), _options).Curves with { Histogram = [] };

    /// <summary>An independent copy, for analysis on another thread while this one goes on.</summary>
    public RunningAnalyzer Clone()
    {
        var copy = (RunningAnalyzer)MemberwiseClone();
        copy._raw = [.. _raw];
        copy._cleaner = _cleaner.Clone();
        copy._ladder = _ladder.Clone();
        copy._blockMeans = _blockMeans.Clone();
        return copy;
    }

    /// <summary>Writes the whole state but the options. Later versions read it.</summary>
    public void Save(Stream stream) => Transfer(new Checkpoint(stream, isLoading: false));

    private Span<double> Room(long wanted)
    {
        if (_waiting == Stretch)
        {
            Absorb(_raw, Stretch, _cleaner, _ladder, _blockMeans, ref _origin);
            _waiting = 0;
        }

        Span<double> room = _raw.AsSpan(_waiting, (int)Math.Min(wanted, Stretch - _waiting));
        _waiting += room.Length;
        return room;
    }

    private void Absorb(
        ReadOnlySpan<double> stretch, int fresh, StretchCleaner cleaner, Ladder ladder, BlockMeans blockMeans, ref double origin)
    {
        Span<double> scratch = Scratch.IsEmpty ? (Scratch = Vectors.Aligned(Stretch + Chunk)).Span : Scratch.Span;
        ReadOnlySpan<double> cleaned =
            cleaner.Clean(stretch, scratch[..fresh], _leadingHoles + blockMeans.Slots + fresh - Stretch, _options, out int[] outliers);

        // Sums of readings far from zero would lose the digits that hold the noise.
        if (double.IsNaN(origin) && Readings.Sample(cleaned, 255) is [_, ..] sample)
        {
            origin = OrderStatistic.Median(sample);
        }

        blockMeans.Expect(fresh, outliers);
        for (int start = 0; start < fresh; start += Chunk)
        {
            Span<double> centred = scratch.Slice(Stretch, Math.Min(Chunk, fresh - start));
            Vectors.Subtract(cleaned.Slice(start, centred.Length), origin, centred);
            blockMeans.Add(centred);
            ladder.Add(centred);
        }
    }

    /// <summary>Copies take the unfinished stretch, which is judged together with the readings just before it.</summary>
    private RunAnalysis Finish()
    {
        StretchCleaner cleaner = _cleaner.Clone();
        Ladder ladder = _ladder.Clone();
        BlockMeans blockMeans = _blockMeans.Clone();
        double origin = _origin;
        Absorb([.. _raw.AsSpan(_waiting), .. _raw.AsSpan(0, _waiting)], _waiting, cleaner, ladder, blockMeans, ref origin);
        return new RunAnalysis(cleaner, ladder.Finish(), blockMeans, origin, _leadingHoles, _options);
    }

    private Analysis Shifted(Analysis result) =>
        result.Settled is { } part ? result with { Settled = part with { From = part.From + _leadingHoles } } : result;

    private void Transfer(Checkpoint state)
    {
        int version = FormatVersion;
        state.Value(ref version);
        Checkpoint.Require(version is >= 1 and <= FormatVersion);
        state.Count(ref _waiting, Stretch);
        state.Value(ref _leadingHoles);
        state.Value(ref _origin);
        _blockMeans.Transfer(state);
        state.Values(_blockMeans.Slots > 0 ? _raw : _raw.AsSpan(0, _waiting));
        _cleaner.Transfer(state);
        _ladder.Transfer(state);
        Extremes extremes = version > 1 || _blockMeans.Slots == 0 ? _cleaner.Extremes : new(double.NaN, double.NaN);
        if (version > 1)
        {
            state.Value(ref extremes);
        }

        _cleaner.Extremes = extremes;
    }
}
