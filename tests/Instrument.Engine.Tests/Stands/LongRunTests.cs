using System.Diagnostics;
using Instrument.Acquisition.Devices;
using Instrument.Core.Stands;
using Instrument.Recording;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

/// <summary>Alone in the process, since it counts the whole process's memory and handles.</summary>
[CollectionDefinition(nameof(LongRunTests), DisableParallelization = true)]
[Collection(nameof(LongRunTests))]
[Trait("Category", "Slow")]
public class LongRunTests(ITestOutputHelper output)
{
    private const int ReadingsAStep = 7200;
    private const int LostADay = 600;

    /// <summary>In steps of two hours, so this tries retention and the counts, not the cost of a refresh.</summary>
    [Fact]
    public void Thirty_days_with_an_outage_every_night_keep_their_counts_and_their_retention()
    {
        using TestStand test = new($"recording: {{ maxSize: 4MB }}\n{OneChannel("limits: { low: 9, high: 11 }")}", interval: 1);
        List<(long Memory, int Handles, long Disk)> days = [];
        for (int day = 0; day < 30; day++)
        {
            LiveThroughADay(test, day);
            using Process process = Process.GetCurrentProcess();
            days.Add((GC.GetTotalMemory(forceFullCollection: true), process.HandleCount, test.Snapshot.Recording!.Bytes));
        }

        output.WriteLine($"Day 10: {days[9]}. Day 30: {days[29]}.");
        Assert.Equal((30 * 86400, 30 * LostADay), (test.Result.Received + test.Result.Lost, test.Result.Lost));
        Assert.Equal(test.Result.Received, test.Result.Run.N + test.Result.Run.TypeA.Cleaning.Outliers);
        Assert.Equal(10, test.Result.Run.Mean!.Value, 1e-4);
        Assert.InRange(days[29].Memory - days[9].Memory, long.MinValue, 1_000_000);
        Assert.InRange(days[29].Handles - days[9].Handles, int.MinValue, 2);
        Assert.All(days, day => Assert.InRange(day.Disk, 0, 4_000_000 + 9_000_000));

        using RecordingReader recording = new(test.Data);
        Assert.Equal(30, recording.Events(default).Count(happened => happened.Kind == EventKind.AlarmCleared));
        Assert.InRange(recording.Results("v", default)[0].Time, default, test.Clock.GetUtcNow().AddDays(-29));
        Assert.InRange(test.Recorded().Start, test.Clock.GetUtcNow().AddDays(-6), test.Clock.GetUtcNow().AddDays(-1));
    }

    /// <summary>A month has ten million refreshes, so even a few bytes kept by each would matter.</summary>
    [Fact]
    public void A_refresh_keeps_no_memory()
    {
        const int Refreshes = 5000;
        using TestStand test = new(OneChannel("window: 16, limits: { low: 9, high: 11 }"), interval: 0.25);
        long MemoryAfter(int refreshes)
        {
            for (int refresh = 0; refresh < refreshes; refresh++)
            {
                test.Send([10]);
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }

        // By then the run has left its exact beginning behind, and takes constant memory.
        test.Send(Noise(100_000));
        long before = MemoryAfter(500);
        double bytesEach = (MemoryAfter(Refreshes) - before) / (double)Refreshes;

        output.WriteLine($"{bytesEach} bytes for each refresh.");
        Assert.InRange(bytesEach, double.MinValue, 20);
    }

    private static void LiveThroughADay(TestStand test, int day)
    {
        test.Send(Noise(ReadingsAStep - LostADay, phi: 0.5, seed: day * 100));
        test.Device.Say(new StateChange(DeviceState.Disconnected, "Unplugged."));
        test.Step(LostADay);
        test.Device.Lose(LostADay);
        test.Device.Say(new StateChange(DeviceState.Running, "Reading."));
        for (int step = 1; step < 86400 / ReadingsAStep; step++)
        {
            test.Send(Noise(ReadingsAStep, phi: 0.5, seed: (day * 100) + step));
        }
    }
}
