using System.Text.Json;
using Instrument.Core;
using Instrument.Recording;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Results;
using Instrument.Service.Stands;
using Instrument.Statistics;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Service.Tests.Stands;

/// <summary>A stand on a fake clock with scripted devices, stepped by hand.</summary>
internal sealed class TestStand : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly double _interval;

    public TestStand(string yaml, double interval = 0.1)
    {
        _interval = interval;
        Stand = Start(yaml);
    }

    public SteppedClock Clock { get; } = new();

    public Stand Stand { get; private set; }

    public Dictionary<string, ScriptedDevice> Devices { get; } = [];

    public ScriptedDevice Device => Devices.Values.First();

    public LiveResult Result => Stand.Result.Channels[0];

    public string Data => _folder["instrument-data"];

    /// <summary>A stand file with one device and one channel, v, that has these keys.</summary>
    public static string OneChannel(string keys = "window: 4096") => $"devices: [{{ name: dmm, profile: simulator, channels: [{{ name: v, {keys} }}] }}]";

    /// <summary>Seeded normal noise, each reading keeping <paramref name="phi"/> of the last.</summary>
    public static double[] Noise(int count, double mean = 10, double spread = 0.01, double phi = 0, int seed = 1)
    {
        Random random = new(seed);
        double last = 0;
        return [.. Enumerable.Range(0, count).Select(_ => mean + (spread * (last = (phi * last) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1))))];
    }

    /// <summary>The fields of a plain analysis, for comparing two digit for digit.</summary>
    public static string Fields(Analysis analysis) => JsonSerializer.Serialize(analysis, ResultJson.Options);

    public StandDefinition Parse(string yaml) => StandDefinition.Parse(yaml, _folder["stand.yaml"]);

    public void Send(params double[][] channels)
    {
        Device.Send(channels);
        Step(channels[0].Length * _interval);
    }

    public void Step(double seconds = 0)
    {
        Clock.Steady.Advance(TimeSpan.FromSeconds(seconds));
        Stand.Pump();
        Stand.Refresh();
        Stand.Flush();
    }

    /// <summary>Without <paramref name="cleanly"/>, no last checkpoint is written, as after a crash.</summary>
    public void Restart(string yaml, double downSeconds, bool cleanly = true)
    {
        if (cleanly)
        {
            Stand.Stop();
        }

        Stand.Dispose();
        Clock.Steady.Advance(TimeSpan.FromSeconds(downSeconds));
        Stand = Start(yaml);
    }

    public StandEvent[] Events(string kind) => [.. Stand.Journal.Recent().Where(happened => happened.Kind == kind)];

    public RecordedChannel Recorded(string channel = "v")
    {
        using RecordingReader recording = new(Data);
        return RecordedChannel.Read(recording, channel, default)!;
    }

    public void Dispose()
    {
        Stand.Dispose();
        _folder.Dispose();
    }

    private Stand Start(string yaml) => new(Parse(yaml), Clock, Serilog.Core.Logger.None, device => Devices[device.Name] = new ScriptedDevice(Clock, _interval));
}

/// <summary>A fake clock whose date can be stepped while its monotonic time goes steadily on.</summary>
internal sealed class SteppedClock : TimeProvider
{
    public FakeTimeProvider Steady { get; } = new(new DateTimeOffset(2026, 3, 14, 9, 0, 0, TimeSpan.Zero));

    public TimeSpan Step { get; set; }

    public override long TimestampFrequency => Steady.TimestampFrequency;

    public override DateTimeOffset GetUtcNow() => Steady.GetUtcNow() + Step;

    public override long GetTimestamp() => Steady.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) => Steady.CreateTimer(callback, state, dueTime, period);
}
