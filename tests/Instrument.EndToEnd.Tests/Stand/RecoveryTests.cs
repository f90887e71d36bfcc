using System.Text.Json;
using Instrument.Core.Stands;
using Instrument.Recording;

namespace Instrument.EndToEnd.Tests.Stand;

public class RecoveryTests
{
    [Fact]
    public async Task A_simulator_that_is_missing_then_killed_then_restarted_leaves_one_gap_and_every_reading_accounted_for()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using RunningStand stand = await RunningStand.Start(folder.Write("stand.yaml", $$"""
            devices:
              - name: bridge
                profile: arduino-lines
                port: {{folder["tty"]}}
                channels:
                  - { name: strain, unit: µm/m, window: 4096, clean: none }
            """));
        await stand.Channel(channel => channel.Word("state") == "disconnected");

        using (Child first = Simulate(from: 0, count: 300))
        {
            await stand.Channel(channel => channel.Count("received") + channel.Count("lost") == 300);
            first.Signal(Child.Kill);
            await stand.Channel(channel => channel.Word("state") == "disconnected" && channel.FlagCodes().Contains("stale"));
        }

        using Child second = Simulate(from: 300, count: 200);
        await Wait.Until(
            async () =>
                (await stand.Get("api/channels/strain/readings"))
                    .GetProperty("readings")
                    .EnumerateArray()
                    .Any(reading => reading.GetRawText() == "499"));
        JsonElement result = (await stand.Stop()).Channel();

        // A line that is already on its way when the port opens may have been cut, so it is counted and never used.
        using RecordingReader recording = new(folder["instrument-data"]);
        List<StandEvent> gaps = recording.Events(default).FindAll(happened => happened.Kind == EventKind.Gap);
        double[] slots = RecordedChannel.Read(recording, "strain", default)!.Readings.ToArray();
        double[] readings = [.. slots.Where(double.IsFinite)];
        int[] absent = [.. Enumerable.Range(0, 500).Where(sent => !readings.Contains(sent))];
        Assert.Equal(readings.Distinct().Order(), readings);
        Assert.True(
            absent.Length == 0 || gaps.Exists(gap => gap.Text.Contains("may have been cut", StringComparison.Ordinal)),
            $"Unaccounted for: {string.Join(' ', absent)}");
        Assert.Equal((500 - absent.Length, readings.Length), (result.Count("received"), result.Count("n")));
        Assert.Equal(readings.Average(), result.Value("mean"), 1e-9);
        Assert.Equal(gaps.Sum(gap => gap.Count), result.Count("lost"));
        Assert.Equal(result.Count("received") + result.Count("lost"), slots.Length + readings[0]);
        Assert.Contains(gaps, gap => gap.Text.Contains("disconnected", StringComparison.Ordinal));
        Assert.Contains("gaps", result.FlagCodes());
        Assert.Contains(recording.Events(default), happened => happened.Kind == EventKind.AlarmCleared);

        Child Simulate(int from, int count) =>
            Child.Start(
                Child.Instrument,
                "simulate",
                "arduino-lines",
                "--pty",
                folder["tty"],
                "--signal",
                $"mean={from},ramp=1",
                "--rate",
                "200",
                "--count",
                $"{count}");
    }
}
