using System.Collections.Concurrent;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Engine.Streams;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Simulators;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

/// <summary>The public face, on its own threads. The clock is fake, so the test decides when each reading was taken.</summary>
public sealed class EmbeddedStandTests : IAsyncDisposable
{
    private readonly FakeTimeProvider _clock = new();
    private readonly ScriptedDevice _device;
    private readonly Stand _stand;

    public EmbeddedStandTests()
    {
        _device = new(_clock);
        _stand = Stand.Start(Define("limits: { high: 11 }"), new() { Time = _clock, StartDevice = _ => _device });
    }

    public ValueTask DisposeAsync() => _stand.DisposeAsync();

    [Fact]
    public async Task A_fresh_measurement_takes_no_reading_that_began_before_it_was_asked_for()
    {
        _clock.Advance(TimeSpan.FromSeconds(1));
        Task<Measurement> measuring = await Begin(Goal.OfCount(20));

        // Ten readings of the first second are still on their way.
        _device.Send([.. Enumerable.Repeat(1.0, 10), .. Enumerable.Repeat(2.0, 30)]);
        await StepUntil(() => measuring.IsCompleted);

        Assert.Equal((2, 20), ((await measuring).Result.Mean, (await measuring).Result.N));
    }

    [Fact]
    public async Task An_edit_of_the_channel_abandons_a_measurement()
    {
        _device.Send(Noise(10));
        Task<Measurement> measuring = await Begin(Goal.OfDuration(TimeSpan.FromHours(1)));

        await _stand.ApplyAsync(Define("window: 100"));

        Assert.Contains("abandoned", (await Assert.ThrowsAsync<InputException>(() => measuring)).Message);
    }

    [Fact]
    public async Task Subscribers_get_readings_and_alarms_and_one_that_throws_or_hangs_harms_nobody()
    {
        ConcurrentQueue<double> readings = [];
        ConcurrentQueue<AlarmChange> alarms = [];
        using ManualResetEventSlim release = new();
        using IDisposable throwing = _stand.Snapshots.Subscribe(_ => throw new InvalidOperationException());
        using IDisposable hanging = _stand["v"].Readings.Subscribe(_ => release.Wait());
        using IDisposable reading =
            _stand["v"].Readings.OfType<ReadingBlock>().SelectMany(block => block.Values.ToArray()).Subscribe(readings.Enqueue);
        using IDisposable alarming = _stand.Alarms.Where(change => change.Alarm.Kind == AlarmKind.Value).Subscribe(alarms.Enqueue);
        await _stand["v"].ClearNullAsync();

        _device.Send(Noise(100, mean: 12));
        await StepUntil(() => readings.Count == 100 && !alarms.IsEmpty);
        release.Set();

        Assert.Equal(Noise(100, mean: 12), readings);
        Assert.True(alarms.Single().IsRaised);
    }

    [Fact]
    public async Task Results_that_are_no_longer_refreshed_go_stale_and_pass_no_more()
    {
        _device.Send(Noise(1000));
        await StepUntil(() => _stand["v"].Snapshot!.Conformity!.Verdict == Verdict.Pass);
        using ManualResetEventSlim release = new();
        TaskCompletionSource hangs = new();
        _stand.Loop.Post(_ =>
        {
            hangs.SetResult();
            release.Wait();
        });
        await hangs.Task;

        _clock.Advance(TimeSpan.FromSeconds(40));
        (StandSnapshot stale, bool isStalled) = (_stand.Snapshot, _stand.IsStalled);
        release.Set();

        Assert.Equal((Verdict.Undecided, true), (stale.Channels[0].Conformity!.Verdict, isStalled));
        Assert.Contains("not been refreshed", stale.Alarms.Single().Text);
    }

    [Fact]
    public async Task A_subscriber_that_falls_far_behind_is_told_of_every_reading_that_it_missed()
    {
        using Subject<ReadingEvent> source = new();
        using ManualResetEventSlim release = new();
        Task<IList<ReadingEvent>> seen = source.HandOver(Logger.None).Do(_ => release.Wait()).ToList().ToTask();
        for (int block = 0; block < 30; block++)
        {
            source.OnNext(new ReadingBlock(new(1, block * 100_000L, default, 1), new double[100_000]));
        }

        source.OnNext(new RunBegan(RunCause.Reset));
        source.OnCompleted();
        release.Set();

        long missed = (await seen).OfType<Gap>().Sum(gap => gap.Slots);
        Assert.Equal(3_000_000, missed + (await seen).OfType<ReadingBlock>().Sum(block => block.Count));
        Assert.InRange(missed, 1_500_000, 2_000_000);
    }

    [Fact]
    public void A_definition_made_in_code_is_checked_like_a_file()
    {
        StandBuilder builder =
            new StandBuilder().AddDevice("dmm", new SimulatorDriver(), new ChannelDefinition("v")).AddDerived(new("p"), "v * i");

        Assert.StartsWith("derived.p.formula: unknown name 'i'", Assert.ThrowsAny<InputException>(builder.Build).Message);
    }

    private static StandDefinition Define(string keys) =>
        StandFile.Parse($"recording: {{ enabled: false }}\n{OneChannel(keys)}", "stand.yaml", Drivers);

    private async Task<Task<Measurement>> Begin(Goal goal)
    {
        Task<Measurement> measuring = _stand["v"].MeasureAsync(goal);
        await Wait.Until(() => _stand.Loop.AskAsync(state => state.Channel("v").HasListeners).Result);
        return measuring;
    }

    private Task StepUntil(Func<bool> condition) => Wait.Until(() =>
    {
        bool isMet = condition();
        _clock.Advance(TimeSpan.FromMilliseconds(isMet ? 0 : 50));
        return isMet;
    });
}
