using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Recording.Tests;

/// <summary>A recorder in a folder of its own on a fake clock, fed with readings whose value is their slot.</summary>
internal sealed class TestRecording : IDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 14, 9, 0, 0, TimeSpan.Zero);
    public static readonly Series Volts = new("vref", "V", "dmm", "a");
    public static readonly Series Amps = new("load", "A", "dmm", "a");

    private readonly TempFolder _temp = new();

    public TestRecording(string? folder = null, long backlogBytes = 48 << 20)
    {
        Folder = folder ?? _temp.Path;
        Recorder = new Recorder(Folder, Clock, Note, backlogBytes);
    }

    public string Folder { get; }

    public string File => Path.Combine(Folder, RecordingFile.Name);

    public FakeTimeProvider Clock { get; } = new(Start);

    public Recorder Recorder { get; }

    public List<StandEvent> Events { get; } = [];

    public static double[] Ramp(long from, int count) => [.. Enumerable.Range(0, count).Select(i => (double)(from + i))];

    public static SlotPosition At(long slot, double interval = 0.1, long sequenceId = 1) =>
        new SlotPosition(sequenceId, 0, Start, interval).After(slot);

    public void Record(long slot, int count, double interval = 0.1)
    {
        Recorder.Add(Volts, At(slot, interval), Ramp(slot, count));
        Recorder.Flush();
    }

    public RecordingReader Open() => new(Folder);

    public RecordedChannel Read(Period period = default)
    {
        using RecordingReader reader = Open();
        return RecordedChannel.Read(reader, Volts.Channel, period)!;
    }

    public void Dispose()
    {
        Recorder.Dispose();
        _temp.Dispose();
    }

    private void Note(StandEvent happened)
    {
        Events.Add(happened);
        Recorder.Add(happened);
    }
}

internal static class RecorderExtensions
{
    public static void Add(this Recorder recorder, Series series, SlotPosition start, double[] readings) =>
        recorder.Add(series, new ReadingBlock(start, readings));
}
