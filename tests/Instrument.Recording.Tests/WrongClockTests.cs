using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Recording.Tests;

public sealed class WrongClockTests : IDisposable
{
    private static readonly Retention Month = new(KeepReadings: TimeSpan.FromDays(30), KeepResults: TimeSpan.FromDays(30));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Starting_twice_in_the_wrong_decade_deletes_nothing_and_blocks_no_later_deletion()
    {
        Run(TestRecording.Start, days: 0);
        Run(TestRecording.Start.AddYears(10), days: 1);
        Assert.Equal(3, Run(TestRecording.Start.AddYears(10).AddDays(2), days: 1));

        // The row of this start is older than a month too, and takes those from the wrong decade along.
        Assert.Equal(0, Run(TestRecording.Start.AddDays(5), days: 40));
    }

    [Fact]
    public void Readings_from_before_the_clock_was_set_are_not_taken_for_old()
    {
        Run(DateTimeOffset.UnixEpoch.AddMinutes(1), days: 0);

        Assert.Equal(2, Run(TestRecording.Start, days: 1));
    }

    [Fact]
    public void A_flood_of_long_notes_leaves_room_for_readings()
    {
        using TestRecording bench = new();
        bench.Recorder.Retention = new(MaxBytes: 1_000_000);
        for (int round = 0; round < 20; round++)
        {
            Enumerable.Range(0, 50)
                .ToList()
                .ForEach(_ => bench.Recorder.Add(new StandEvent(TestRecording.Start, EventKind.Note, new string('n', 2000))));
            bench.Record(round * 500L, 500);
        }

        Assert.InRange(bench.Read().Readings.Length, 5000, 10_000);
    }

    /// <summary>Records one row, lets time pass, and counts the rows.</summary>
    private long Run(DateTimeOffset start, int days)
    {
        FakeTimeProvider clock = new(start);
        using (Recorder recorder = new(_folder.Path, clock, _ => { }) { Retention = Month })
        {
            recorder.Add(TestRecording.Volts, new SlotPosition(start.Ticks, 0, start, 1), [1.0]);
            recorder.Flush();
            clock.Advance(TimeSpan.FromDays(days));
            recorder.Flush();
            recorder.Flush(last: true);
        }

        using Database file = new(_folder[RecordingFile.Name], SqliteOpenMode.ReadOnly);
        return file.Integer("SELECT count(*) FROM blocks");
    }
}
