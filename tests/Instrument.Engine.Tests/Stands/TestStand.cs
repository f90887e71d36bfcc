using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Instrument.Acquisition;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Recording;
using Instrument.Simulators;
using Instrument.Statistics;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Engine.Tests.Stands;

/// <summary>A stand on a fake clock with scripted devices, stepped by hand.</summary>
internal sealed class TestStand : IDisposable
{
    private readonly TempFolder _folder = new();

    public TestStand(string yaml, double interval = 0.1)
    {
        Interval = interval;
        Start(yaml);
    }

    /// <summary>Of devices that start from here on.</summary>
    public double Interval { get; set; }

    public string Identity { get; set; } = "Scripted";

    public static DriverRegistry Drivers { get; } = DriverRegistry.Standard.With(new SimulatorDriver());

    public SteppedClock Clock { get; } = new();

    public StandState Stand { get; private set; }

    public StandSnapshot Snapshot { get; private set; }

    public Dictionary<string, ScriptedDevice> Devices { get; } = [];

    public ScriptedDevice Device => Devices.Values.First();

    public ChannelSnapshot Result => Snapshot.Channels[0];

    public string Data => _folder["instrument-data"];

    /// <summary>A stand file with one device and one channel, v, that has these keys.</summary>
    public static string OneChannel(string keys = "window: 4096") =>
        $"devices: [{{ name: dmm, profile: simulator, channels: [{{ name: v, {keys} }}] }}]";

    /// <summary>Seeded normal noise, each reading keeping <paramref name="phi"/> of the last.</summary>
    public static double[] Noise(int count, double mean = 10, double spread = 0.01, double phi = 0, int seed = 1)
    {
        Random random = new(seed);
        double last = 0;
        return
        [
            .. Enumerable.Range(0, count)
            .Select(_ => mean + (spread * (last = (phi * last) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))),
        ];
    }

    /// <summary>The fields of a plain analysis, for comparing two digit for digit.</summary>
    public static string Fields(Analysis analysis) => Fields(new MeasurementResult("", null, analysis));

    public static string Fields(MeasurementResult result) => JsonSerializer.Serialize(new AnalysisJson(result), JsonStyle.Options);

    public static string Fields(ChannelSnapshot channel) => Fields(channel.Window);

    public StandDefinition Parse(string yaml) => StandFile.Parse(yaml, _folder["stand.yaml"], Drivers);

    public void Apply(string yaml) => Change(stand =>
    {
        StandPlan plan = StandPlan.From(Parse(yaml));
        stand.StopDevicesAsync(plan).Wait();
        stand.Apply(plan);
    });

    public void Reset(string channel = "v") => Change(stand => stand.Reset(channel));

    /// <summary>Takes the window as the zero, and returns its result.</summary>
    public MeasurementResult Null(string name = "v")
    {
        (MeasurementResult zero, LiveChannel channel) = (Snapshot.Find(name)!.Window, Stand.Channel(name));
        Change(stand => stand.SetNull(channel, NullRule.Take(new(zero, new()), LiveBudget.Of(channel, zero.Since), stand.Time.UtcNow)));
        return zero;
    }

    /// <summary>A moment after the last reading.</summary>
    public void Change(Action<StandState> change)
    {
        Clock.Steady.Advance(TimeSpan.FromMicroseconds(10));
        Stand.Pump();
        change(Stand);
        Snapshot = Stand.Publish();
    }

    public StandSnapshot Stop()
    {
        Stand.StopDevicesAsync(null).Wait();
        return Snapshot = Stand.Finish();
    }

    public void Send(params double[][] channels)
    {
        Device.Send(channels);
        Step(channels[0].Length * Device.Interval);
    }

    public void Step(double seconds = 0)
    {
        Clock.Steady.Advance(TimeSpan.FromSeconds(seconds));
        Stand.Pump();
        Stand.Analyze();
        Snapshot = Stand.Publish();
        Stand.Flush();
    }

    /// <summary>Without <paramref name="cleanly"/>, no last checkpoint is written, as after a crash.</summary>
    public void Restart(string yaml, double downSeconds, bool cleanly = true)
    {
        if (cleanly)
        {
            Stop();
        }

        Stand.Dispose();
        Clock.Steady.Advance(TimeSpan.FromSeconds(downSeconds));
        Start(yaml);
    }

    public StandEvent[] Events(string kind) => [.. Stand.Journal.Recent().Where(happened => happened.Kind.ToString() == kind)];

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

    [MemberNotNull(nameof(Stand), nameof(Snapshot))]
    private void Start(string yaml)
    {
        StandPlan plan = StandPlan.From(Parse(yaml));
        Stand = new(
            plan,
            new() { Time = Clock, StartDevice = device => Devices[device.Name] = new ScriptedDevice(Clock, Interval) { Identity = Identity } });
        Stand.Apply(plan);
        Snapshot = Stand.Publish();
    }
}

/// <summary>A fake clock whose date can be stepped while its monotonic time goes steadily on.</summary>
internal sealed class SteppedClock : TimeProvider
{
    public FakeTimeProvider Steady { get; } = new(new DateTimeOffset(2026, 3, 14, 9, 0, 0, TimeSpan.Zero));

    public TimeSpan Step { get; set; }

    public override long TimestampFrequency => Steady.TimestampFrequency;

    public override DateTimeOffset GetUtcNow() => Steady.GetUtcNow() + Step;

    public override long GetTimestamp() => Steady.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        Steady.CreateTimer(callback, state, dueTime, period);
}
