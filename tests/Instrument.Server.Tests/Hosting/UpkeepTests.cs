using System.Text;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Server.Logging;
using Microsoft.Extensions.Time.Testing;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Instrument.Server.Tests.Hosting;

public class UpkeepTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_broken_edit_is_reported_and_ignored_and_a_good_one_applied_without_losing_a_reading()
    {
        await using Served served = await Served.Start();
        await served.HasReadings();

        await File.WriteAllTextAsync(served.File, Served.Devices.Replace("limits", "limitz"));
        await Wait.Until(() => served.Service.Stand.Snapshot.Alarms is [{ Kind: AlarmKind.Configuration }]);
        Assert.Contains("stand.yaml:7: unknown key 'limitz'. Did you mean 'limits'?", (await served.Get("healthz")).GetProperty("problems")[0].GetString());

        await File.WriteAllTextAsync(served.File, Served.Devices.Replace("high: 11", "high: 9.5") + "scpi: { listen: 127.0.0.1:0 }");
        await Wait.Until(() => served.Service.Stand.Snapshot.Alarms is [{ Kind: AlarmKind.Value }]);

        Assert.NotNull(served.Service.ScpiAddress);
        ChannelSnapshot ramp = (await served.Service.StopAsync()).Channels[1];
        Assert.Equal((0, ramp.Received), (ramp.Lost, ramp.Run.N));
        Assert.Equal((ramp.Received - 1) / 2.0, ramp.Run.Mean!.Value, 1e-6);
    }

    [Theory]
    [InlineData("iso-8859-1")]
    [InlineData("utf-16")]
    [InlineData("utf-8")]
    public void A_stand_file_saved_on_Windows_keeps_its_units_and_counts_as_edited_only_when_it_is(string encoding)
    {
        using TempFolder folder = new();
        void Save(string unit) => File.WriteAllBytes(
            folder["stand.yaml"], Encoding.GetEncoding(encoding)
                .GetBytes($"devices:\r\n  - {{ profile: simulator, channels: [{{ name: a, unit: {unit} }}] }}\r\n"));
        Save("µC");
        (FakeTimeProvider clock, List<string?> units) = (new(), []);
        using IDisposable watching = new StandFileWatch(folder["stand.yaml"]).Edits(clock)
            .Subscribe(_ => units.Add(StandFile.Load(folder["stand.yaml"], Served.Drivers).Devices[0].Channels[0].Unit));

        Save("µC");
        Look(clock);
        Save("°C");
        Look(clock);

        Assert.Equal(["°C"], units);
    }

    [Fact]
    public void Mending_the_profile_of_a_stand_file_that_never_loaded_counts_as_an_edit()
    {
        using TempFolder folder = new();
        (FakeTimeProvider clock, int edits) = (new(), 0);
        using IDisposable watching = new StandFileWatch(folder.Write("stand.yaml", Served.Devices)).Edits(clock).Subscribe(_ => edits++);

        folder.Write("mine.yaml", "protocol: lnes");
        folder.Write("stand.yaml", "devices: [{ profile: mine.yaml, port: /dev/null }]");
        Look(clock);
        folder.Write("mine.yaml", "protocol: lines");
        Look(clock);

        Assert.Equal(2, edits);
    }

    [Fact]
    public async Task An_edit_that_would_delete_recorded_data_waits_for_a_restart_under_an_alarm()
    {
        await using Served served = await Served.Start();

        await File.WriteAllTextAsync(served.File, Served.Devices + "\nrecording: { keepReadings: 365 }");
        await Wait.Until(() => served.Service.Stand.Snapshot.Alarms is [{ Kind: AlarmKind.Configuration }]);

        Assert.Null(served.Service.Stand.Definition.Recording.Retention.KeepReadings);
    }

    [Fact]
    public async Task Repeats_of_a_warning_are_counted_and_another_channels_is_not_one()
    {
        (FakeTimeProvider clock, Lines written, Lines raw) = (new(), new(), new());
        using RepeatSummariser summariser = new(new LoggerConfiguration().WriteTo.Sink(written).CreateLogger(), clock);
        using Logger log = new LoggerConfiguration().WriteTo.Sink(raw).CreateLogger();
        for (int i = 1; i <= 1000; i++)
        {
            log.Warning("{Subject:l}: {Text:l}", "ch1", $"{i} readings were lost.");
        }

        log.Warning("{Subject:l}: {Text:l}", "ch2", "1 readings were lost.");
        await summariser.EmitBatchAsync(raw);
        clock.Advance(RepeatSummariser.Interval);
        clock.Advance(RepeatSummariser.Interval);
        await summariser.EmitBatchAsync(raw[..1]);

        Assert.Collection(
            written.Select(line => line.RenderMessage(null)),
            line => Assert.Equal("ch1: 1 readings were lost.", line),
            line => Assert.Equal("ch2: 1 readings were lost.", line),
            line => Assert.Matches("^Repeated 999 more times, .*ch1: 1000 readings were lost.$", line),
            line => Assert.Equal("ch1: 1 readings were lost.", line));
    }

    private static void Look(FakeTimeProvider clock)
    {
        for (int look = 0; look < 4; look++)
        {
            clock.Advance(TimeSpan.FromMilliseconds(500));
        }
    }

    private sealed class Lines : List<LogEvent>, ILogEventSink
    {
        public void Emit(LogEvent logEvent) => Add(logEvent);
    }
}
