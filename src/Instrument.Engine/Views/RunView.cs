using System.Text;
using Instrument.Core.Readings;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Engine.Views;

/// <summary>Everything since a channel's last reset, in constant memory. Not thread-safe.</summary>
internal sealed class RunView
{
    private const int StateFormat = 1;

    private readonly RunningAnalyzer _analyzer;

    public RunView(AnalysisOptions options) => _analyzer = new RunningAnalyzer(options);

    private RunView(RunningAnalyzer analyzer) => _analyzer = analyzer;

    public SlotPosition? Next { get; private set; }

    /// <summary>What is subtracted from every reading.</summary>
    public double Zero { get; init; }

    /// <summary>When the first reading was taken.</summary>
    public DateTimeOffset? Since { get; private set; }

    /// <summary>When the last was.</summary>
    public DateTimeOffset? Until => Next?.After(-1).Time;

    public Holes Holes { get; private set; }

    /// <summary>Null if the checkpoint was made under other analysis keys, or by a version whose state this one cannot take over.</summary>
    public static RunView? Restore(RunCheckpoint checkpoint, AnalysisSettings settings)
    {
        using BinaryReader state = new(new MemoryStream(checkpoint.State));
        try
        {
            if (state.ReadInt32() != StateFormat || state.ReadString() != settings.Given)
            {
                return null;
            }

            (long since, Holes holes) = (state.ReadInt64(), new(state.ReadInt64(), state.ReadInt64()));
            double zero = state.ReadDouble();
            AnalysisOptions options = settings.For(checkpoint.Next.Interval, checkpoint.Series.Unit);
            return new RunView(RunningAnalyzer.Load(state.BaseStream, options))
            {
                Next = checkpoint.Next,
                Since = since == 0 ? null : new(since, TimeSpan.Zero),
                Zero = zero,
                Holes = holes,
            };
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The empty slots between this run's last reading and a later one.</summary>
    public long HolesBefore(SlotPosition start) => Since is null ? 0 : Next?.SlotsUntil(start) ?? 0;

    /// <summary>Takes the next readings, raw, and overwrites them.</summary>
    public void Add(SlotPosition start, Span<double> readings)
    {
        long skipped = HolesBefore(start);
        if (skipped > 0)
        {
            _analyzer.Skip(skipped);
        }

        NullOffset.Subtract(readings, Zero, readings);
        Holes = (Holes with { Missing = Holes.Missing + skipped }).Add(readings);
        _analyzer.Add(readings);
        (Next, Since) = (start.After(readings.Length) with { Interval = start.Interval ?? Next?.Interval }, Since ?? start.Time);
    }

    /// <summary>Takes the sample interval as it is now known.</summary>
    public void Use(AnalysisOptions options) => _analyzer.Options = options;

    public RunView Clone() => new(_analyzer.Clone()) { Next = Next, Since = Since, Zero = Zero, Holes = Holes };

    public Analysis Analyze() => _analyzer.Analyze();

    public Curves Curves() => _analyzer.Curves();

    /// <summary>Null before the channel's first reading.</summary>
    public RunCheckpoint? Save(Series series, AnalysisSettings settings, DateTimeOffset now)
    {
        using MemoryStream bytes = new();
        using (BinaryWriter state = new(bytes, Encoding.UTF8, leaveOpen: true))
        {
            state.Write(StateFormat);
            state.Write(settings.Given);
            state.Write(Since?.UtcTicks ?? 0);
            state.Write(Holes.Missing);
            state.Write(Holes.Overloads);
            state.Write(Zero);
        }

        _analyzer.Save(bytes);
        return Next is { } next ? new RunCheckpoint(now, series, next, bytes.ToArray()) : null;
    }
}
