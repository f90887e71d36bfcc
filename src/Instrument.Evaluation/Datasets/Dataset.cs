using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Files;
using Instrument.Files.Opening;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Evaluation.Datasets;

/// <summary>The channels of a measurement file or of a recording, and how they were read.</summary>
public sealed record Dataset(IReadOnlyList<DatasetChannel> Channels, ReadNotes Notes)
{
    /// <param name="place">A file, <c>-</c> for standard input, or a recording's folder.</param>
    /// <param name="options">What to take, and how to read it.</param>
    /// <param name="streaming">How to analyse a file too large for memory; null to refuse one.</param>
    /// <param name="progress">From 0 to 1.</param>
    public static Dataset Read(string place, ReadOptions options, AnalysisSettings? streaming, IProgress<double>? progress = null) =>
        RecordingReader.IsRecording(place) ? FromRecording(place, options, streaming) : FromFile(place, options, streaming, progress);

    public Dataset WithUnit(string? unit) => this with { Channels = [.. Channels.Select(channel => channel.WithUnit(unit))] };

    /// <summary>Channels without a time are taken to begin together.</summary>
    public static CorrelationTable Correlate(IEnumerable<DatasetChannel> channels, AnalysisSettings settings) => CorrelationTable.From(
        channels.Select(channel => new TimedSlots(
            channel.Name,
            channel.Readings,
            channel.Options(settings) with { SampleInterval = channel.Interval ?? 1 },
            ((channel.Start - DateTime.UnixEpoch)?.TotalSeconds ?? 0) + ((channel.Readings.Length - 1) * (channel.Interval ?? 1)))));

    private static Dataset FromFile(string path, ReadOptions options, AnalysisSettings? streaming, IProgress<double>? progress)
    {
        if (streaming is not null)
        {
            options = options with { CreateSink = (_, interval) => new RunSink(new RunningAnalyzer(streaming.For(interval, null))) };
        }

        MeasurementTable table = MeasurementFile.Read(path, options, progress);
        List<DatasetChannel> channels = [];
        foreach (FileChannel channel in table.Channels)
        {
            List<Flag> flags = [.. SourceFlags.Of(new(channel.Missing + channel.Timing.GapSlots, channel.Overloads))];
            if (Irregularity(channel.Timing) is { } how)
            {
                flags.Add(SourceFlags.Irregular(how));
            }

            channels.Add(new(channel.Name, channel.Unit, channel.Readings, channel.SampleInterval, channel.Start, flags)
            {
                Column = channel.Column,
                Label = channel.Label,
                Places = channel.Places,
                HasStamps = channel is { Places: [{ Time: not double.NaN }, ..], Timing: { CoarseClock: false, BackwardSteps: 0 } }
                    && options.Interval is null,
                Streamed = (channel.Sink as RunSink)?.Run,
            });
        }

        return new(channels, table.Notes);
    }

    private static Dataset FromRecording(string place, ReadOptions options, AnalysisSettings? streaming)
    {
        using RecordingReader recording = new(place);
        var period = Period.Parse(options.From, options.To, TimeProvider.System.GetUtcNow());
        List<DatasetChannel> channels = [];
        List<string> remarks = [];
        RecordedChannels recorded = new(recording, period, streaming, options.Interval)
        {
            // A recording's gaps take room too, so unasked it keeps fewer than a file does.
            MaxKept = options.MostReadingsInMemory == ReadOptions.DefaultReadingsInMemory
                ? RecordedChannels.DefaultMaxKept
                : options.MostReadingsInMemory,
        };
        foreach (string name in recording.Choose(options.Columns))
        {
            if (recorded.Read(name) is { } channel)
            {
                channels.Add(channel);
            }
            else
            {
                remarks.Add($"{name} has no readings in this span.");
            }
        }

        return channels.Count > 0
            ? new(channels, new ReadNotes("recording") { Rows = channels.Max(channel => channel.Slots ?? 0), Remarks = remarks })
            : throw new InputException($"{place}: the recording has no readings in this span. Widen --from and --to.");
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
