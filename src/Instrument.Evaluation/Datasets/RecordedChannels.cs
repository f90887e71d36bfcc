using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Evaluation.Datasets;

/// <summary>Reads a recording's channels as the stand showed them: one run each, less their nulls, and with their type B terms.</summary>
/// <param name="recording">The recording.</param>
/// <param name="period">The period asked for.</param>
/// <param name="streaming">How to analyse a channel that is too long to keep; null to keep every one.</param>
/// <param name="interval">A sample interval that overrides the recorded one.</param>
public sealed class RecordedChannels(RecordingReader recording, Period period, AnalysisSettings? streaming = null, double? interval = null)
{
    public const int DefaultMaxKept = 1 << 22;

    // Formulas from different days of one recording may name each other.
    private const int MaxDepth = 16;

    private readonly ILookup<(string Kind, string Name), StoredSetting> _settings =
        recording.Settings(period).ToLookup(setting => (setting.Kind, setting.Name));

    private readonly Dictionary<(string, Period), (NullOffset? Zero, double Mean)> _levels = [];

    /// <summary>Slots, gaps included. A longer channel is analysed as it is read, in constant memory.</summary>
    public long MaxKept { get; init; } = DefaultMaxKept;

    /// <summary>The stretches of the period with one setup, instrument, item and rate, oldest first.</summary>
    public List<RecordedPart> Parts(string name) => RecordedPart.Find(recording, name, period, Sources(name));

    /// <summary>A channel and all that it is derived from.</summary>
    public IEnumerable<string> Sources(string name) => Behind(name, []).Distinct();

    /// <summary>Of a period with several runs, the last that has readings, with a flag that says so. Null if none has.</summary>
    public DatasetChannel? Read(string name)
    {
        List<RecordedPart> parts = Parts(name);
        if (parts is not [.., var last])
        {
            return null;
        }

        // A derived channel's setup changes with its inputs' nulls, and what lies before a null is left out anyway.
        DateTimeOffset?[] nulls = NullChanges(name, new(parts[0].Period.From, last.Period.To));
        foreach ((RecordedPart before, RecordedPart after) in parts.Zip(parts.Skip(1)))
        {
            if (after.Cause == RunCause.Setup && !(nulls.Max() >= before.Period.To))
            {
                throw RecordedChannel.Mixed(name, RunCause.Setup, after.Period.From!.Value);
            }
        }

        DateTimeOffset? from = new[] { last.Period.From, nulls.Max() }.Max();
        Period part = last.Period with { From = from };
        if (Net(name, part, streaming) is not { } found)
        {
            return null;
        }

        Flag? cut = null;
        if (from != last.Period.From || last.Cause == RunCause.Setup)
        {
            cut = Cut(FlagCodes.Nulled, "A null changed", part);
        }
        else if (last.Cause is { } cause)
        {
            cut = Cut(FlagCodes.NewRun, $"A new run began, because {new RunBegan(cause).Reason},", part);
        }

        BudgetNode budget = Tree(name, part, found.BudgetNode!.Zero, double.NaN, []);
        return found with { BudgetNode = budget, Flags = cut is null ? found.Flags : [.. found.Flags, cut] };
    }

    /// <summary>A period, cut wherever the null of the channel or of an input changed.</summary>
    public IEnumerable<Period> BetweenNulls(string name, Period whole)
    {
        DateTimeOffset?[] nulls = NullChanges(name, whole);
        return nulls.Prepend(whole.From).Zip(nulls.Append(whole.To), (from, to) => new Period(from, to));
    }

    /// <summary>The terms and the null that held in a stretch between nulls.</summary>
    public BudgetNode BudgetOf(string name, Series series, Period stretch) => Tree(name, stretch, ZeroOf(series, stretch), double.NaN, []);

    private static Flag Cut(string code, string what, Period part) => new(
        code,
        $"{what} at {Period.Format(part.From!.Value)}, so only the readings since then are used; "
        + "for the earlier ones, end the period at that time.");

    private DateTimeOffset?[] NullChanges(string name, Period within) =>
    [
        .. Sources(name).SelectMany(channel => _settings[(SettingKinds.Null, channel)])
            .Select(setting => (DateTimeOffset?)setting.Time)
            .Where(time => time > within.From && time < within.To)
            .Distinct()
            .Order(),
    ];

    private NullOffset? ZeroOf(Series series, Period part) =>
        _settings[(SettingKinds.Null, series.Channel)].LastOrDefault(
            setting => setting.Time <= part.From)?.Read<RecordedNull>() is { } known
        && known.HoldsFor(series)
            ? known.Zero
            : null;

    private ErrorModel ModelOf(string name) => _settings[(SettingKinds.Budget, name)].LastOrDefault()?.Read<ErrorModel>() ?? new();

    private IEnumerable<string> InputsOf(string name, string[] path) =>
        path.Length < MaxDepth ? ModelOf(name).Inputs.Except([name, .. path]) : [];

    private IEnumerable<string> Behind(string name, string[] path) =>
        InputsOf(name, path).SelectMany(input => Behind(input, [.. path, name])).Prepend(name);

    private BudgetNode Tree(string name, Period part, NullOffset? zero, double value, string[] path) => new(
        name,
        ModelOf(name),
        zero,
        value,
        [.. InputsOf(name, path).Select(input => Tree(input, part, Level(input, part).Zero, Level(input, part).Mean, [.. path, name]))]);

    private (NullOffset? Zero, double Mean) Level(string name, Period part)
    {
        if (!_levels.TryGetValue((name, part), out (NullOffset?, double) level))
        {
            DatasetChannel? channel = Net(name, part, new());
            _levels[(name, part)] = level = (channel?.BudgetNode?.Zero, channel?.Analyze(new()).Mean ?? double.NaN);
        }

        return level;
    }

    private DatasetChannel? Net(string name, Period part, AnalysisSettings? settings)
    {
        if (recording.SeriesIn(name, part) is not { } series)
        {
            return null;
        }

        NullOffset? zero = ZeroOf(series, part);
        using ReadingHasher hasher = new();
        RunningAnalyzer? stream = settings is not null && recording.Slots(name, part) > MaxKept
            ? new RunningAnalyzer(settings.For(interval ?? recording.IntervalIn(name, part), series.Unit))
            : null;
        RecordedChannel channel =
            stream is null ? RecordedChannel.Read(recording, name, part)! : RecordedChannel.Scan(recording, name, part, Stream)!;
        hasher.Add(channel.Readings.Span);
        double[] net = new double[channel.Readings.Length];
        NullOffset.Subtract(channel.Readings.Span, zero?.Value ?? 0, net);
        return new(name, series.Unit, net, interval ?? channel.Interval, channel.Start.UtcDateTime, [.. SourceFlags.Of(channel.Holes)])
        {
            Streamed = stream,
            Slots = channel.Slots,
            End = channel.End.UtcDateTime,
            RawHash = hasher.Finish(),
            BudgetNode = new(name, new()) { Zero = zero },
        };

        void Stream(long holes, Span<double> readings)
        {
            hasher.Add(readings);
            NullOffset.Subtract(readings, zero?.Value ?? 0, readings);
            if (holes > 0)
            {
                stream.Skip(holes);
            }

            stream.Add(readings);
        }
    }
}
