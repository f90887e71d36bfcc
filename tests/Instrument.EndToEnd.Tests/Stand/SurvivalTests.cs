using System.Globalization;
using System.Text.Json;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Recording;
using Microsoft.Data.Sqlite;

namespace Instrument.EndToEnd.Tests.Stand;

/// <summary>Alone, because each of these fills the machine.</summary>
[CollectionDefinition(nameof(SurvivalTests), DisableParallelization = true)]
[Collection(nameof(SurvivalTests))]
public sealed class SurvivalTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private static object? Integrity(string path)
    {
        using SqliteConnection file = new($"Data Source={path};Pooling=false");
        file.Open();
        using SqliteCommand check = new("PRAGMA integrity_check", file);
        return check.ExecuteScalar();
    }

    /// <summary>
    /// INSTRUMENT_TEST_KILLS=50 makes it the full trial, under the full load. Only that holds the second strictly: a busy CI machine may
    /// pause any process for longer.
    /// </summary>
    [Fact]
    public async Task Killed_at_random_moments_the_recording_opens_holds_only_right_readings_and_the_run_goes_on()
    {
        Outside.RequireLinux();
        string? asked = Environment.GetEnvironmentVariable("INSTRUMENT_TEST_KILLS");
        (int kills, int channels) = asked is null ? (3, 4) : (int.Parse(asked, CultureInfo.InvariantCulture), 64);
        string file = _folder.Write("stand.yaml", RunningStand.Counting(channels, rate: 10_000) + "recording: { maxSize: 100MB }");
        (Random random, List<double> missing, long inRun) = (new Random(9), [], 0);
        for (int kill = 0; kill < kills; kill++)
        {
            DateTimeOffset started = DateTimeOffset.UtcNow;
            using RunningStand stand = await RunningStand.Start(file);
            await stand.Channel(channel => channel.Count("received") > 0);
            await Task.Delay(random.Next(500, 2500));
            DateTimeOffset killed = DateTimeOffset.UtcNow;
            await stand.Stop(Child.Kill);

            using RecordingReader recording = new(_folder["instrument-data"]);
            Assert.Equal("ok", Integrity(_folder["instrument-data/recording.sqlite"]));
            RecordedChannel[] recorded =
                [.. recording.Channels().Select(name => RecordedChannel.Read(recording, name, new Period(started))!)];
            Assert.Equal(channels, recorded.Length);
            Assert.All(recorded, channel => Assert.True(Counts(channel.Readings.Span)));
            missing.Add(recorded.Max(channel => (killed - channel.End).TotalSeconds));
            inRun += recorded[0].Readings.Length;
        }

        using RunningStand last = await RunningStand.Start(file);
        await last.Channel(channel => channel.Count("received") > 0);
        JsonElement resumed = (await last.Stop()).Channel();
        long resumedReadings = resumed.GetProperty("run").Count("n")
            + resumed.GetProperty("run").GetProperty("cleaning").Count("outliers") - resumed.Count("received");
        output.WriteLine(
            $"{kills} kills of {channels} channels at 10 kHz: {missing.Average():0.00} s were missing on average, "
            + $"{missing.Max():0.00} s at worst. The run kept {resumedReadings} of {inRun} recorded readings.");
        Assert.InRange(missing.Max(), 0, asked is null ? 5 : 1);
        Assert.InRange(resumedReadings, 0.9 * inRun, inRun + (kills * 10_000));
    }

    [Fact]
    public async Task A_disk_that_fills_raises_an_alarm_and_once_freed_holds_every_reading_not_counted_as_lost()
    {
        Outside.RequireLinux();
        string disk = Directory.CreateDirectory(_folder["disk"]).FullName;
        Assert.SkipUnless(
            (await Child.Run(Outside.Program("mount"), "-t", "tmpfs", "-o", "size=400m", "tmpfs", disk)).Code == 0,
            "This user may not mount a small disk.");
        try
        {
            JsonElement result = await RunThroughAFullDisk(disk);

            using RecordingReader recording = new(disk);
            long lost = result.GetProperty("recording").Count("lostReadings");
            long recorded = recording.Channels()
                .Sum(name => recording.Blocks(name, default).Sum(block => Counts(block.Readings, block.Slot) ? (long)block.Count : 0));
            Assert.Equal(result.GetProperty("channels").EnumerateArray().Sum(channel => channel.Count("received")), recorded + lost);
            Assert.Equal(
                lost, recording.Events(default).Where(happened => happened.Kind == EventKind.Recording).Sum(happened => happened.Count));
            Assert.Contains(
                recording.Events(default),
                happened => happened is { Kind.Name: "alarm" } && happened.Text.Contains("full", StringComparison.Ordinal));
            Assert.Contains("the alarm has ended", await File.ReadAllTextAsync(Directory.GetFiles(Path.Combine(disk, "logs")).Max()!));
        }
        finally
        {
            await Child.Run("umount", disk);
        }
    }

    private static bool Counts(ReadOnlySpan<double> readings, long from = 0)
    {
        int right = 0;
        while (right < readings.Length && readings[right] == from + right)
        {
            right++;
        }

        return right == readings.Length;
    }

    private static void Fill(string path)
    {
        using FileStream ballast = new(path, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(void () =>
        {
            for (byte[] chunk = new byte[1 << 20]; ;)
            {
                ballast.Write(chunk);
            }
        });
    }

    private async Task<JsonElement> RunThroughAFullDisk(string disk)
    {
        using RunningStand stand =
            await RunningStand.Start(_folder.Write("stand.yaml", RunningStand.Counting(channels: 8, rate: 200_000)), "--data", disk);
        await stand.Channel(channel => channel.Count("received") > 0);

        // Again and again, since the service frees a little as it empties its log.
        await Wait.Until(async () =>
        {
            Fill(Path.Combine(disk, "ballast"));
            return (await stand.Get()).GetProperty("recording").Count("lostReadings") > 0;
        });
        Assert.Equal("degraded", (await stand.Get("healthz")).Word("status"));

        File.Delete(Path.Combine(disk, "ballast"));
        await Wait.Until(async () => (await stand.Get("healthz")).Word("status") == "ok");
        return (await stand.Stop()).Json();
    }
}
