namespace Instrument.Recording.Tests;

/// <summary>Files that version 0.2.0 wrote, of a simulator that counts from 0.</summary>
public sealed class Format2Tests : IDisposable
{
    private readonly TempFolder _folder = new();

    public Format2Tests()
    {
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/format-2.sqlite"), _folder[RecordingFile.Name]);
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/measurements-1.sqlite"), _folder[MeasurementStore.FileName]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_recording_of_format_2_reads_as_it_was_written()
    {
        using RecordingReader recording = new(_folder.Path);

        Assert.Equal(TestRecording.Ramp(0, 1505), RecordedChannel.Read(recording, "count", default)!.Readings.ToArray());
        Assert.Equal(1505, recording.Checkpoints()["count"]!.Next.Slot);
        Assert.Equal("SN-1", recording.Provenance.Items.Single().Text);
    }

    [Fact]
    public void A_stored_measurement_reads_as_it_was_written_and_cannot_be_changed()
    {
        MeasurementStore store = new(_folder.Path);
        using Database file = new(_folder[MeasurementStore.FileName], Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite);

        Assert.Equal(("SN-1", false), (store.Find(1).Item, store.Find(1).IsDamaged));
        Assert.Equal(TestRecording.Ramp(0, 101), store.Readings(1));
        Assert.Contains("append only", Assert.ThrowsAny<Exception>(() => file.Execute("UPDATE measurements SET item = 'SN-2'")).Message);
        file.Execute("DROP TRIGGER no_UPDATE_of_measurements; UPDATE measurements SET verdict = 'pass', item = 'SN-2'");
        Assert.Equal((true, null), (store.Find(1).IsDamaged, store.Find(1).Verdict));
    }
}
