using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Evaluation.Measurements;

/// <summary>
/// A recording's means over equal intervals, each with its uncertainty, as the stand would show them: less the null, and with the budget.
/// An interval in which a run ends gives a row for each run.
/// </summary>
public sealed class IntervalMeans(RecordingReader recording, TimeSpan every)
{
    public static IReadOnlyList<string> Columns { get; } =
        ["time", "channel", "mean", "U", "k", "uncertainty", "unit", "n", "nEff", "flags", "deviceUnderTest"];

    /// <summary>One channel after another, in constant memory. A row's time is its interval's start.</summary>
    public IEnumerable<object?[]> Rows(IEnumerable<string> channels, Period period) => channels.SelectMany(name =>
        new RecordedChannels(recording, period).Parts(name).SelectMany(part => Rows(name, part)));

    private IEnumerable<object?[]> Rows(string name, RecordedPart part)
    {
        RecordedChannels recorded = new(recording, part.Period);
        AnalysisSettings settings = RecordedStand.Of(recording, part.Period)?.Channel(name, part.Series.Unit)?.Analysis ?? new();
        foreach (Period stretch in recorded.BetweenNulls(name, part.Period))
        {
            BudgetNode budget = recorded.BudgetOf(name, part.Series, stretch);
            foreach ((DateTimeOffset start, IntervalRecord record) in
                Records(name, stretch, budget.Zero?.Value ?? 0, settings, part.Series.Unit))
            {
                MeasurementResult result = new MeasurementResult(name, part.Series.Unit, record.Slots.Analyze())
                    .WithFlags(SourceFlags.Of(record.Slots.Holes))
                    .WithBudget(budget, settings.For(null, null).CoverageProbability, start);
                yield return
                [
                    start, name, result.Mean, result.Uncertainty?.Expanded, result.Uncertainty?.K, result.Uncertainty?.Kind, result.Unit,
                    result.N, result.TypeA.Interval?.NEff, string.Join(' ', result.Flags.Select(flag => flag.Code)), part.Item,
                ];
            }
        }
    }

    private IEnumerable<(DateTimeOffset Start, IntervalRecord Record)> Records(
        string name, Period period, double zero, AnalysisSettings settings, string? unit)
    {
        long step = every.Ticks / TimeSpan.TicksPerMicrosecond;
        (long Start, IntervalRecord Record)? open = null;
        foreach (Block block in recording.Blocks(name, period))
        {
            for (int from = block.IndexAt(period.Start), to; from < block.IndexAt(period.End); from = to)
            {
                long start = block.TimeOf(from) - (((block.TimeOf(from) % step) + step) % step);
                to = Math.Max(from + 1, block.IndexAt(Math.Min(start + step, period.End)));
                if (open is { } done && done.Start != start)
                {
                    yield return (UnixTime.ToTime(done.Start), done.Record);
                    open = null;
                }

                open ??= (start, new IntervalRecord(interval => settings.For(interval, unit)));
                open.Value.Record.Add(block.PositionOf(from), block.Readings[from..to], zero);
            }
        }

        if (open is { } last)
        {
            yield return (UnixTime.ToTime(last.Start), last.Record);
        }
    }

    private sealed class IntervalRecord
    {
        private SlotPosition? _next;

        public IntervalRecord(Func<double?, AnalysisOptions> options) =>
            Slots = new(RecordedChannels.DefaultMaxKept, () => options(_next?.Interval));

        public SlotRecord Slots { get; }

        public void Add(SlotPosition start, ReadOnlySpan<double> readings, double zero)
        {
            Slots.Skip(_next?.SlotsUntil(start) ?? 0);
            _next = start.After(readings.Length);
            foreach (double reading in readings)
            {
                Slots.Add(reading - zero);
            }
        }
    }
}
