using System.Text;
using Instrument.Core.Readings;
using Instrument.Recording;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>Everything since a channel's last reset, in constant memory. Not thread-safe.</summary>
internal sealed class RunView
{
    private const int StateFormat = 1;

    private readonly RunningAnalyzer _analyzer;
    private Holes _holes;

    /// <param name="options">How to analyse.</param>
    /// <param name="next">Where the next reading is expected, if any has come before this run.</param>
    public RunView(AnalysisOptions options, SlotPosition? next = null) => (_analyzer, Next) = (new RunningAnalyzer(options), next);

    private RunView(RunningAnalyzer analyzer) => _analyzer = analyzer;

    public SlotPosition? Next { get; private set; }

    /// <summary>What is subtracted from every reading.</summary>
    public double Zero { get; init; }

    /// <summary>When the first reading was taken.</summary>
    public DateTimeOffset? Since { get; private set; }

    /// <summary>Null if the checkpoint was made under other analysis keys, or by a version whose state this one cannot take over.</summary>
    public static RunView? Restore(StoredRun checkpoint, AnalysisSettings settings)
    {
        using BinaryReader state = new(new MemoryStream(checkpoint.State));
        try
        {
            if (state.ReadInt32() != StateFormat || state.ReadString() != settings.Given)
            {
                return null;
            }

            (long since, Holes holes) = (state.ReadInt64(), new Holes(state.ReadInt64(), state.ReadInt64()));
            double zero = state.ReadDouble();
            AnalysisOptions options = settings.For(checkpoint.Next.Interval, checkpoint.Series.Unit);
            return new RunView(RunningAnalyzer.Load(state.BaseStream, options)) { Next = checkpoint.Next, Since = since == 0 ? null : new(since, TimeSpan.Zero), Zero = zero, _holes = holes };
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The empty slots between this run's last reading and a later one.</summary>
    public long HolesBefore(SlotPosition stamp) => Since is null ? 0 : Next?.SlotsUntil(stamp) ?? 0;

    /// <summary>Takes the next readings, raw, and overwrites them.</summary>
    public void Add(SlotPosition stamp, Span<double> readings)
    {
        long skipped = HolesBefore(stamp);
        if (skipped > 0)
        {
            _analyzer.Skip(skipped);
        }

        Vectors.Subtract(readings, Zero, readings);
        _holes = (_holes with { Missing = _holes.Missing + skipped }).Clear(readings);
        _analyzer.Add(readings);
        (Next, Since) = (stamp.After(readings.Length) with { Interval = stamp.Interval ?? Next?.Interval }, Since ?? stamp.Time);
    }

    /// <summary>Takes the sample interval as it is now known.</summary>
    public void Use(AnalysisOptions options) => _analyzer.Options = options;

    public RunView Clone() => new(_analyzer.Clone()) { Next = Next, Since = Since, Zero = Zero, _holes = _holes };

    public Analysis Analyze() => _analyzer.Analyze().With(_holes);

    public Curves Curves() => _analyzer.Curves();

    /// <summary>Null before the channel's first reading.</summary>
    public StoredRun? Save(Series series, AnalysisSettings settings, DateTimeOffset now)
    {
        using MemoryStream bytes = new();
        using (BinaryWriter state = new(bytes, Encoding.UTF8, leaveOpen: true))
        {
            state.Write(StateFormat);
            state.Write(settings.Given);
            state.Write(Since?.UtcTicks ?? 0);
            state.Write(_holes.Missing);
            state.Write(_holes.Overloads);
            state.Write(Zero);
        }

        _analyzer.Save(bytes);
        return Next is { } next ? new StoredRun(now, series, next, bytes.ToArray()) : null;
    }
}
