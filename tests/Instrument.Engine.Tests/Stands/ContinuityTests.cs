using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Recording;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

public class ContinuityTests
{
    private const string Plain = "clean: none";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void After_a_restart_the_run_goes_on_as_if_the_downtime_had_been_a_gap(bool cleanly)
    {
        double[] readings = Noise(900, phi: 0.9);
        using TestStand restarted = new(OneChannel(Plain));
        using TestStand uninterrupted = new(OneChannel(Plain));
        foreach (double[] block in readings[..500].Chunk(50))
        {
            restarted.Send(block);
            uninterrupted.Send(block);
        }

        restarted.Restart(OneChannel(Plain), downSeconds: 12, cleanly);
        uninterrupted.Device.Lose(120);
        restarted.Send(readings[500..]);
        uninterrupted.Send(readings[500..]);

        Assert.Equal((900, 400), (restarted.Result.Run.N, restarted.Result.Received));
        Assert.Equal(readings.Average(), restarted.Result.Run.Mean!.Value, 1e-12);
        Assert.Equal(uninterrupted.Result.Run.TypeA.UA!.Value, restarted.Result.Run.TypeA.UA!.Value, 1e-12);
        Assert.Equal(120, Assert.Single(restarted.Events("gap")).Count);
        Assert.Equal(uninterrupted.Recorded().Readings.ToArray(), restarted.Recorded().Readings.ToArray());
    }

    [Fact]
    public void A_resumed_run_shows_as_soon_as_the_device_has_answered_however_slow_its_first_reading()
    {
        using TestStand test = new(OneChannel(Plain));
        test.Send(Noise(100));
        test.Restart(OneChannel(Plain), downSeconds: 1);
        test.Device.Say(new DeviceInfo("Scripted", [new("ch1", "V")], 0.1, null));
        test.Step();

        Assert.Equal((100, 0), (test.Result.Run.N, test.Result.Received));
    }

    [Theory]
    [InlineData("devices: [{ name: dmm, profile: simulator, channels: [{ name: v, clean: none, unit: V, scale: { gain: 2 } }] }]")]
    [InlineData("devices: [{ name: dmm, profile: simulator, settings: { rate: 5 }, channels: [{ name: v, clean: none }] }]")]
    [InlineData("devices: [{ name: dmm, profile: simulator, channels: [{ name: v, clean: none, unit: mV }] }]")]
    [InlineData("devices: [{ name: dmm, profile: simulator, channels: [{ name: v }] }]")]
    public void A_changed_scaling_profile_unit_or_cleaning_starts_a_new_run_and_says_so(string changed)
    {
        using TestStand test = new(OneChannel(Plain));
        test.Send(Noise(100));
        test.Restart(changed, downSeconds: 1);
        test.Send([1, 2, 3]);

        Assert.Equal(3, test.Result.Run.N);
        Assert.Contains("A new run begins", Assert.Single(test.Events("reset")).Text);
    }

    [Fact]
    public void Readings_of_a_start_that_crashed_before_its_first_checkpoint_are_in_the_run_once()
    {
        using TestStand test = new(OneChannel(Plain));
        test.Send([1, 2]);
        test.Restart(OneChannel(Plain), downSeconds: 0.5, cleanly: false);
        test.Device.Send([3, 4]);
        test.Stand.Pump();
        test.Restart(OneChannel(Plain), downSeconds: 0.5, cleanly: false);
        test.Send([5]);
        test.Restart(OneChannel(Plain), downSeconds: 0.5, cleanly: false);
        test.Send([6]);

        Assert.Equal((6, 3.5), (test.Result.Run.N, test.Result.Run.Mean));
    }

    [Fact]
    public void A_reset_survives_a_crash()
    {
        using TestStand test = new(OneChannel(Plain));
        test.Send([100, 100]);
        test.Reset();
        test.Step();
        test.Send([1, 2]);
        test.Restart(OneChannel(Plain), downSeconds: 1, cleanly: false);
        test.Send([3]);

        Assert.Equal((3, 2), (test.Result.Run.N, test.Result.Run.Mean));
    }

    [Fact]
    public void A_start_on_which_the_device_never_answered_does_not_cost_the_run()
    {
        using TestStand test = new(OneChannel(Plain));
        test.Send([1, 2]);
        test.Restart(OneChannel(Plain), downSeconds: 1);
        test.Step(100);
        test.Restart(OneChannel(Plain), downSeconds: 1);
        test.Send([3]);

        Assert.Equal(3, test.Result.Run.N);
    }

    [Fact]
    public void A_profile_edited_in_nothing_that_measures_is_taken_up_and_the_run_goes_on()
    {
        using TempFolder folder = new();
        string yaml = $"devices: [{{ name: dmm, profile: '{folder.Write("own.yaml", "title: Old\nprotocol: lines")}', port: COM1 }}]";
        using TestStand test = new(yaml);
        ScriptedDevice before = test.Device;
        test.Send(Noise(100));
        folder.Write("own.yaml", "title: New\nprotocol: lines");
        test.Apply(yaml);
        test.Send(Noise(20, seed: 2));

        Assert.Equal((true, 120), (before.IsStopped, test.Result.Run.N));
    }

    [Fact]
    public void An_edit_stops_only_the_devices_that_it_changes()
    {
        using TestStand test = new("""
            devices:
              - { name: kept, profile: simulator, channels: [{ name: a }, { name: b }] }
              - { name: changed, profile: simulator, channels: [c] }
              - { name: removed, profile: simulator, channels: [d] }
            """);
        ScriptedDevice[] before = [.. test.Devices.Values];
        before[1].Send(Noise(50));
        test.Send(Noise(100), Noise(100));
        test.Step(60);

        test.Apply("""
            devices:
              - { name: added, profile: simulator, channels: [e] }
              - { name: kept, profile: simulator, channels: [{ name: a, limits: { high: 5 } }, { name: b, window: 10 }] }
              - { name: changed, profile: simulator, settings: { rate: 1 }, channels: [c] }
            """);
        test.Devices["changed"].Send(Noise(5));
        test.Send(Noise(20, seed: 2), Noise(20, seed: 2));

        Assert.Equal([false, true, true], before.Select(device => device.IsStopped));
        Assert.Equal(
            [("e", 0, 0), ("a", 120, 120), ("b", 10, 120), ("c", 5, 5)],
            test.Snapshot.Channels.Select(channel => (channel.Name, (int)channel.Window.N, (int)channel.Run.N)));
        Assert.Equal(("a", "value"), test.Snapshot.Alarms.Select(alarm => (alarm.Channel, alarm.Kind.Word())).Single());
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(-3600)]
    public void A_step_of_the_system_clock_moves_the_time_stamps_and_nothing_else(double seconds)
    {
        double[] readings = Noise(200);
        using TestStand test = new(OneChannel(Plain));
        test.Send(readings[..100]);
        test.Clock.Step = TimeSpan.FromSeconds(seconds);
        test.Send(readings[100..]);

        Assert.Equal((200, 0, false), (test.Result.Window.N, test.Result.Lost, test.Result.Window.IsStale));
        Assert.Equal(test.Clock.GetUtcNow(), test.Result.Window.Until);
        Assert.Equal(readings, test.Recorded().Readings.ToArray());
        Assert.Contains("3600 s", Assert.Single(test.Events("clock")).Text);
    }

    [Fact]
    public void The_recording_holds_results_at_their_interval_and_the_configuration_in_force()
    {
        const string Yaml = """
            operator: night shift
            recording: { resultInterval: 20s }
            devices: [{ name: dmm, profile: simulator, certificate: { number: K-1, due: 2027-01-31 }, channels: [v] }]
            """;
        using TestStand test = new(Yaml);
        Array.ForEach([.. Noise(1000).Chunk(50)], block => test.Send(block));
        test.Step(100);

        using RecordingReader recording = new(test.Data);
        Dictionary<string, string> settings =
            recording.Settings(default(Period)).ToDictionary(setting => setting.Kind, setting => setting.Content);
        Assert.Equal([200, 400, 600, 800, 1000], recording.Results("v", default).Select(result => result.N));
        Assert.Equal((Yaml, ProgramVersion.Current), (settings["stand"], settings["program"]));
        Assert.Contains("night shift", settings["details"]);
        Assert.All(["Scripted", "K-1", "2027-01-31"], fact => Assert.Contains(fact, settings["device"]));
    }
}
