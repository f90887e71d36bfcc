using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Simulators.Wires;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace Instrument.Acquisition.Tests.Supervision;

public class SupervisionTests
{
    [Fact]
    public async Task The_simulator_plays_thirty_days_of_a_fake_clock_with_its_faults()
    {
        FakeTimeProvider time = new();
        DeviceDefinition device = Read(
            "{ profile: simulator, settings: { rate: 0.01 }, signals: [ramp=1], faults: [unplug at=100 for=50, overload at=7 for=2] }");
        using Capture capture = new(device, time);
        await capture.Until(() => capture.All<DeviceInfo>().Length == 1);

        time.Advance(TimeSpan.FromDays(30));

        await capture.Until(() => capture.Count == 25_920 - 50);
        Assert.Equal((100, 50), capture.All<Gap>().Select(gap => (gap.FirstSlot, gap.Slots)).Single());
        Assert.Equal(2, capture.Overloads);
        Assert.All(capture.Readings.Where(reading => reading.Slot is not (7 or 8)), reading => Assert.Equal(reading.Slot, reading.Scan[0]));
    }

    [Fact]
    public void A_step_of_the_system_clock_does_not_move_the_readings()
    {
        SteppedTime time = new();
        StandClock clock = new(time);
        DateTimeOffset before = clock.ToUtc(clock.Now);

        time.Step = TimeSpan.FromHours(-5);

        Assert.InRange(clock.ToUtc(clock.Now) - before, TimeSpan.Zero, TimeSpan.FromHours(1));
    }

    [Fact]
    public void Retries_slow_down_to_one_in_five_seconds()
    {
        Backoff backoff = new();

        Assert.Equal([0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 5, 5], Enumerable.Range(0, 8).Select(_ => backoff.Next()));
    }

    [Fact]
    public async Task A_port_that_is_missing_at_the_start_is_named_and_picked_up_when_it_appears()
    {
        using TempFolder folder = new();
        using Simulated simulated = new(Simulated.Profile("arduino-lines"), Simulated.Playing());
        using Capture capture = new(simulated.Device with { Port = folder["later"] });

        StateChange missing = await capture.State(DeviceState.Disconnected);
        File.CreateSymbolicLink(folder["later"], simulated.Port);

        await capture.State(DeviceState.Running);
        Assert.True(missing.NeedsUser);
        Assert.StartsWith($"The port {folder["later"]} does not exist.", missing.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Good_first_lines_that_are_held_for_longer_than_the_timeout_are_not_called_faulty()
    {
        using Simulated simulated = new(Simulated.Profile("arduino-lines"), Simulated.Playing() with { Rate = 30 });
        using Capture capture = new(simulated.Device with { Timeout = 0.2 });

        await capture.State(DeviceState.Running);

        Assert.DoesNotContain(capture.All<StateChange>(), change => change.State == DeviceState.Faulty);
    }

    [Fact]
    public async Task A_port_in_use_is_refused_rather_than_robbed_of_half_its_bytes()
    {
        using Simulated simulated = new(Simulated.Profile("arduino-lines"), Simulated.Playing());
        using Capture first = new(simulated.Device);
        await first.State(DeviceState.Running);

        using Capture second = new(simulated.Device);

        Assert.Contains("in use by another program", (await second.State(DeviceState.Disconnected)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_device_that_never_answers_holds_up_no_other_and_lets_go_when_stopped()
    {
        using TcpWire deaf = new(0);
        using Simulated alive = new(Simulated.Profile("keysight-34401a"), Simulated.Playing());
        DeviceRunner runner = new(new(TimeProvider.System), Logger.None);
        using Capture dead = new(runner, alive.Device with { Name = "dead", Port = deaf.Port, Timeout = 3600 });
        using Capture living = new(runner, alive.Device);

        await living.Until(() => living.Count >= 20);

        Assert.Equal([DeviceState.Connecting], dead.All<StateChange>().Select(change => change.State));
    }

    [Fact]
    public void Lines_that_are_unread_at_the_stop_are_delivered()
    {
        using CancellationTokenSource stop = new();
        using TcpWire wire = new(0);
        using Decoding decoding = new(Simulated.Profile("arduino-lines"));
        DeviceSettings device = new DeviceDefinition("device", Simulated.Profile("arduino-lines"), wire.Port).Settings;
        DeviceContext context = new(device, decoding.Clock, new Buses(new PortFinder()), Logger.None, decoding.Output, stop.Token);
        StreamPump pump = new(context, context.Connect(), decoding.Decoder, restarts: false);
        wire.Read([], Wait.Deadline.TotalSeconds);
        wire.Write(System.Text.Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(5000, 4000).Select(value => $"{value}\n"))), default);

        stop.Cancel();
        pump.Dispose();
        context.Close();

        Assert.Equal(Enumerable.Range(5000, 4000).Select(value => (double)value), decoding.Finish().Values);
        Assert.Empty(decoding.Capture.All<Gap>());
    }

    [Theory]
    [InlineData("keysight-34401a")]
    [InlineData("keysight-34461a")]
    [InlineData("keysight-34970a")]
    [InlineData("keithley-2000")]
    [InlineData("keithley-dmm6500")]
    [InlineData("hp-3478a")]
    [InlineData("dataq-di-2108")]
    [InlineData("mettler-mt-sics")]
    [InlineData("and-balance")]
    [Trait("Category", "Slow")]
    public async Task On_exit_an_instrument_stops_and_goes_back_to_local_control(string profile)
    {
        using Simulated simulated = new(Simulated.Profile(profile), Simulated.Playing());
        using Capture capture = new(simulated.Device);
        await capture.Until(() => capture.Count > 0 && simulated.Simulator.Instrument is { IsRemote: true } or { IsSampling: true });

        capture.Dispose();

        await capture.Until(() => simulated.Simulator.Instrument is { IsRemote: false, IsSampling: false });
    }

    [Theory]
    [InlineData("keithley-2000", "keysight-34401a", "range=10", "KEITHLEY INSTRUMENTS INC.,MODEL 2000")]
    [InlineData("keysight-34401a", "keysight-34401a", "range=10000", "refuses 'VOLT:DC:RANG 10000' with -222,\"Data out of range\"")]
    [InlineData("fluke-45", "fluke-45", "range=7", "refuses 'RANGE 7'")]
    [InlineData("dataq-di-1100", "dataq-di-2108", "channels=1", "model '1100'")]
    public async Task Another_instrument_or_a_refused_setting_is_reported_in_its_own_words(
        string present, string profile, string setting, string expected)
    {
        using Simulated simulated = new(Simulated.Profile(present), Simulated.Playing());
        using Capture capture = new(new DeviceDefinition("meter", Simulated.Profile(profile, setting), simulated.Port) { Timeout = 1 });

        await capture.Until(() => capture.All<StateChange>().Any(change => change.NeedsUser));

        Assert.Contains(expected, capture.All<StateChange>().First(change => change.NeedsUser).Message, StringComparison.Ordinal);
        Assert.Equal(0, capture.Count);
    }

    [Fact]
    public async Task A_stream_in_another_unit_says_so_and_stays_out_of_the_readings()
    {
        using Simulated simulated = new(
            Simulated.Profile("uni-t-ut61e"), Simulated.Playing("mean=5") with { Faults = ["unit at=10 for=1h"] });
        using Capture capture = new(simulated.Device with { Timeout = 0.3 });

        Assert.Contains("another unit", (await capture.State(DeviceState.Faulty)).Message, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(5.0, 10), capture.Values);
    }

    private static DeviceDefinition Read(string yaml) => DeviceDefinition.Read(YamlFile.Parse(yaml, "stand.yaml"), Simulated.Drivers);

    private sealed class SteppedTime : TimeProvider
    {
        public TimeSpan Step { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Step;
    }
}
