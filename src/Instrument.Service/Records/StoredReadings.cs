using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Files;
using Instrument.Recording;
using Instrument.Service.Budgets;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Records;

/// <summary>The channels of a measurement file or of a recording, and how they were read.</summary>
internal sealed record StoredReadings(IReadOnlyList<StoredChannel> Channels, ReadNotes Notes)
{
    /// <param name="place">A file, <c>-</c> for standard input, or a recording's folder.</param>
    /// <param name="options">What to take, and how to read it.</param>
    /// <param name="streaming">How to analyse a file too large for memory; null to refuse one.</param>
    /// <param name="progress">From 0 to 1.</param>
    public static StoredReadings Read(string place, ReadOptions options, AnalysisSettings? streaming, IProgress<double>? progress = null) =>
        RecordingReader.IsRecording(place) ? FromRecording(place, options) : FromFile(place, options, streaming, progress);

    private static StoredReadings FromFile(string path, ReadOptions options, AnalysisSettings? streaming, IProgress<double>? progress)
    {
        MeasurementTable table = MeasurementFile.Read(
            path, streaming is null ? options : options with { CreateSink = (_, interval) => new RunSink(new RunningAnalyzer(streaming.For(interval, null))) }, progress);
        List<StoredChannel> channels = [];
        foreach (FileChannel channel in table.Channels)
        {
            List<Flag> flags = Losses(channel.Missing + channel.Timing.GapSlots, channel.Overloads);
            if (Irregularity(channel.Timing) is { } how)
            {
                flags.Add(SourceFlags.Irregular(how));
            }

            channels.Add(new(channel.Name, channel.Unit, channel.Readings, channel.SampleInterval, channel.Start, flags) { Streamed = (channel.Sink as RunSink)?.Run });
        }

        return new(channels, table.Notes);
    }

    private static StoredReadings FromRecording(string place, ReadOptions options)
    {
        using RecordingReader recording = new(place);
        var period = Period.Parse(options.From, options.To, TimeProvider.System.GetUtcNow());
        List<StoredChannel> channels = [];
        List<string> remarks = [];
        RecordedBudgets budgets = new(recording, period);
        foreach (string name in recording.Choose(options.Columns))
        {
            if (budgets.Read(name) is (RecordedChannel channel, Measurand measurand, var nulled))
            {
                long holes = channel.Readings.Span.Count(double.NaN);
                List<Flag> flags = Losses(holes - channel.Overloads, channel.Overloads);
                channels.Add(new(name, channel.Series.Unit, channel.Readings, options.Interval ?? channel.Interval, channel.Start.UtcDateTime, nulled is null ? flags : [.. flags, nulled])
                {
                    Measurand = measurand,
                });
            }
            else
            {
                remarks.Add($"{name} has no readings in this span.");
            }
        }

        return channels.Count > 0
            ? new(channels, new ReadNotes("recording") { Rows = channels.Max(channel => channel.Readings.Length), Remarks = remarks })
            : throw new InputException($"{place}: the recording has no readings in this span. Widen --from and --to.");
    }

    private static List<Flag> Losses(long missing, long overloads)
    {
        List<Flag> flags = missing > 0 ? [SourceFlags.Gaps(missing)] : [];
        return overloads > 0 ? [.. flags, SourceFlags.Overload(overloads)] : flags;
    }

    private static string? Irregularity(FileTiming timing) => timing switch
    {
        { BackwardSteps: > 0 } => $"Time steps back in {timing.BackwardSteps} of the rows, which keep their order",
        { RepeatedStamps: > 0 } => $"The time of the row before is repeated in {timing.RepeatedStamps} of the rows",
        { Uneven: true } => $"The time between readings varies by {Notation.Digits(100 * timing.Jitter, 2)} %",
        { Sorted: true } => "The rows were in no order and have been sorted by time",
        { Reversed: true } => "The newest row came first and the order has been reversed",
        _ => null,
    };

    private sealed record RunSink(RunningAnalyzer Run) : IColumnSink
    {
        public void Add(ReadOnlySpan<double> readings) => Run.Add(readings);

        public void Skip(long slots) => Run.Skip(slots);
    }
}
