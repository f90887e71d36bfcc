using Instrument.Core;
using Instrument.Core.Time;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording.Tests;

public class FaultTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    public void A_damaged_file_is_set_aside_byte_for_byte_and_recording_goes_on(int damagedFrom)
    {
        using TempFolder folder = new();
        using (TestRecording first = new(folder.Path))
        {
            first.Record(0, 5000);
        }

        byte[] damaged = File.ReadAllBytes(folder[RecordingFile.Name]);
        damaged.AsSpan(damagedFrom, 20_000).Fill(0x5A);
        File.WriteAllBytes(folder[RecordingFile.Name], damaged);

        using TestRecording second = new(folder.Path);
        second.Record(7, 3);

        Assert.Equal(damaged, File.ReadAllBytes(folder["damaged-20260314T090000Z.sqlite"]));
        Assert.Equal([7, 8, 9], second.Read().Readings.ToArray());
        Assert.Contains("damaged-20260314T090000Z.sqlite", Assert.Single(second.Events).Text);
    }

    [Fact]
    public void A_recording_of_a_later_format_is_refused_and_left_alone()
    {
        using TempFolder folder = new();
        using (Database later = RecordingFile.OpenToWrite(folder[RecordingFile.Name]))
        {
            later.Execute("PRAGMA user_version = 3");
        }

        using TestRecording bench = new(folder.Path);

        Assert.Contains("format 3", Assert.Throws<InputException>(() => bench.Record(0, 1)).Message);
        Assert.Contains("format 3", Assert.Throws<InputException>(bench.Open).Message);
        Assert.Empty(Directory.GetFiles(folder.Path, "damaged*"));
    }

    [Fact]
    public void Reading_what_is_no_recording_says_so()
    {
        using TempFolder folder = new();
        Assert.Contains("no recording here", Assert.Throws<InputException>(() => new RecordingReader(folder.Path)).Message);

        using (Database other = new(folder[RecordingFile.Name], SqliteOpenMode.ReadWriteCreate))
        {
            other.Execute("CREATE TABLE recipes (name)");
        }

        Assert.Contains("not a recording", Assert.ThrowsAny<InputException>(() => new RecordingReader(folder.Path)).Message);
    }

    [Fact]
    public void A_recording_deleted_while_in_use_begins_again_with_its_settings()
    {
        Outside.RequireLinux();
        using TestRecording bench = new();
        bench.Recorder.Add(new StoredSetting(TestRecording.Start, "program", "", "1.2.3"));
        bench.Record(0, 5);
        Array.ForEach(Directory.GetFiles(bench.Folder, "*.sqlite*"), File.Delete);

        bench.Record(5, 2);

        using RecordingReader reader = bench.Open();
        Assert.Equal([5, 6], bench.Read().Readings.ToArray());
        Assert.Equal("1.2.3", Assert.Single(reader.Settings(default(Period))).Content);
    }

    [Fact]
    public void Recording_resumes_when_its_folder_is_deleted_during_a_fault()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using TestRecording recording = new(folder["data"]);
        Directory.CreateDirectory(recording.File);
        recording.Record(0, 3);
        Assert.NotNull(recording.Recorder.Fault);

        Directory.Delete(recording.Folder, recursive: true);
        recording.Recorder.Flush(last: true);

        Assert.Null(recording.Recorder.Fault);
        Assert.Equal([0, 1, 2], recording.Read().Readings.ToArray());
    }

    [Fact]
    public void While_the_file_cannot_be_written_readings_wait_and_those_without_room_are_counted()
    {
        using TestRecording bench = new(backlogBytes: 100_000);
        Directory.CreateDirectory(bench.File);
        for (int block = 0; block < 50; block++)
        {
            bench.Record(block * 1000, 1000);
        }

        Assert.Contains("cannot be written", bench.Recorder.Fault);
        Directory.Delete(bench.File);
        bench.Clock.Advance(TimeSpan.FromSeconds(2));
        bench.Recorder.Flush();

        Assert.Null(bench.Recorder.Fault);
        Assert.Equal(TestRecording.Ramp(0, 13_000), bench.Read().Readings.ToArray());
        Assert.Equal((37_000, 37_000), (bench.Recorder.LostReadings, Assert.Single(bench.Events).Count));
    }
}
