using Instrument.Core.Stands;
using Instrument.Core.Time;

namespace Instrument.Recording.Tests;

/// <summary>
/// The fixture was written by version 0.1.0 and must never be regenerated. Its simulator counted at 1 kHz,
/// was unplugged for ten readings from the 50th, and overloaded for five from the 100th.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public FormatTests() =>
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/format-1.sqlite"), _folder[RecordingFile.Name]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_recording_of_format_1_reads_as_it_was_written()
    {
        using RecordingReader recording = new(_folder.Path);
        RecordedChannel count = RecordedChannel.Read(recording, "count", default)!;

        Assert.Equal(["count", "strain"], recording.Channels());
        Assert.Equal(
            Enumerable.Range(0, 5004).Select(i => i is (>= 50 and < 60) or (>= 100 and < 105) ? double.NaN : i), count.Readings.ToArray());
        Assert.Equal(
            (0.001, 5, 1797872648269160, 5.003),
            (count.Interval, count.Holes.Overloads, UnixTime.Microseconds(count.Start), (count.End - count.Start).TotalSeconds));
        Assert.Equal(10, Assert.Single(recording.Events(default), happened => happened.Kind == EventKind.Gap).Count);
        Assert.Equal(
            (4096, 3, "µm/m"),
            recording.Results("strain", default)
                .Select(result => (result.N, Math.Round(result.Mean!.Value, 3), result.Series.Unit))
                .Last());
        Assert.Contains("K-1", Assert.Single(recording.Settings(default(Period)), setting => setting.Kind == "device").Content);
        Assert.Equal(
            4989, History.Read(recording, "count", new Period(count.Start.AddDays(-30)), 100, count.End).Points.Sum(point => point.Count));
    }

    [Fact]
    public void A_recording_of_format_1_can_be_added_to()
    {
        using TestRecording bench = new(_folder.Path);
        bench.Record(0, 3);

        using RecordingReader recording = bench.Open();
        Assert.Empty(bench.Events);
        Assert.Equal(["count", "strain", "vref"], recording.Channels());
    }
}
