using System.Text.Json;
using Instrument.Core.Stands;

namespace Instrument.Soak;

internal sealed record Sample(DateTimeOffset Time, double CpuSeconds, double Megabytes, int Handles, double DiskMegabytes);

internal sealed record Finding(string What, double Measured, double Most)
{
    public bool IsMet => Measured <= Most;
}

/// <summary>What a trial saw.</summary>
internal sealed class Observations
{
    public List<Sample> Samples { get; } = [];

    /// <summary>When each result came, and how old the newest reading of each running channel was by then.</summary>
    public List<(DateTimeOffset Time, double[] Ages)> Results { get; } = [];

    public JsonElement Final { get; set; }

    public List<StandEvent> Events { get; set; } = [];

    /// <summary>Rates and growth are taken after the first third, in which code is compiled and buffers fill.</summary>
    public Finding[] Judge(Load load)
    {
        List<Sample> warm = Samples[(Samples.Count / 3)..];
        (List<Sample> middle, List<Sample> last) = (warm[..(warm.Count / 2)], warm[(warm.Count / 2)..]);
        double seconds = (warm[^1].Time - warm[0].Time).TotalSeconds;
        var results = Results.FindAll(result => result.Time >= warm[0].Time && result.Time <= warm[^1].Time);
        double[] ages = [.. results.SelectMany(result => result.Ages).Order()];
        JsonElement[] channels = [.. Final.GetProperty("channels").EnumerateArray()];
        return
        [
            new("processor, cores", (warm[^1].CpuSeconds - warm[0].CpuSeconds) / seconds, load.MaxCores),
            new("resident memory at its peak, MB", Samples.Max(sample => sample.Megabytes), load.MaxMegabytes),
            new(
                "growth of memory from the middle to the last third, MB",
                last.Average(sample => sample.Megabytes) - middle.Average(sample => sample.Megabytes),
                load.MaxMegabytes / 20),
            new("growth of handles", last.Max(sample => sample.Handles) - middle.Max(sample => sample.Handles), 4),
            new("disk at its peak, MB", Samples.Max(sample => sample.DiskMegabytes), Load.RecordingMegabytes + 20 + (0.6 * load.Channels)),
            new("time between results, s", seconds / results.Count, 0.275),
            new("age of results, 99th percentile, s", ages[(int)(0.99 * ages.Length)], 0.5),
            new(
                "readings lost by the device without faults",
                channels.Where(channel => channel.GetProperty("device").ValueEquals("device0")).Sum(channel => Count(channel, "lost")),
                0),
            new(
                "readings lost inside the program",
                Events.Where(happened => happened.Text.Contains("could not keep up", StringComparison.Ordinal))
                    .Sum(happened => happened.Count ?? 0),
                0),
            new("readings not recorded", Count(Final.GetProperty("recording"), "lostReadings"), 0),
            new("lost readings without an event", channels.Sum(channel => Math.Abs(Count(channel, "lost") - GapsOf(channel))), 0),
            new(
                "valid readings that are not in their run",
                channels.Sum(
                    channel => Math.Abs(Count(channel, "received") - Count(channel, "invalid") - InRun(channel.GetProperty("run")))),
                0),
        ];
    }

    private static long Count(JsonElement parent, string name) => parent.GetProperty(name).GetInt64();

    private static long InRun(JsonElement run) => Count(run, "n") + Count(run.GetProperty("cleaning"), "outliers");

    private long GapsOf(JsonElement channel) =>
        Events.Where(happened => happened.Kind == EventKind.Gap && channel.GetProperty("device").ValueEquals(happened.Device))
            .Sum(happened => happened.Count ?? 0);
}
