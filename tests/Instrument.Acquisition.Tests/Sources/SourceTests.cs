using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Simulators.Instruments.Sources;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace Instrument.Acquisition.Tests.Sources;

public class SourceTests
{
    private const string Plain = """
        protocol: scpi
        outputs:
          voltage: { unit: V, set: "VOLT {value}", get: "VOLT?", min: -10, max: 10 }
        enable: [OUTP ON]
        safe: [OUTP OFF]

        """;

    private const string WithState = Plain + "state: { query: OUTP?, enabled: ^1$, disabled: ^0$ }";

    public static TheoryData<string> Shipped =>
        [.. ProfileCatalog.Instruments.Where(profile => profile.Factory.Source is not null).Select(profile => profile.Name)];

    [Theory]
    [MemberData(nameof(Shipped))]
    [Trait("Category", "Slow")]
    public async Task A_shipped_source_is_set_switched_on_and_left_off(string name)
    {
        using Simulated simulated = new(Simulated.Profile(name), Simulated.Playing(), overTcp: true);
        BenchSource instrument = (BenchSource)simulated.Simulator.Instrument;
        using Capture capture = new(simulated.Device with { Timeout = 30 });
        ISource source = capture.Device!.Source!;

        SetPoint point = await source.SetAsync("voltage", 2.5);
        Assert.Equal((2.5, true, 2.5, false), (point.Value, point.IsReadBack, instrument.Level, instrument.IsOn));
        await source.EnableAsync();
        await source.VerifyAsync();
        Assert.True(instrument.IsOn);
        Assert.Equal(SafeCertainty.Confirmed, (await source.MakeSafeAsync()).Certainty);
        Assert.False(instrument.IsOn);

        await source.SetAsync("voltage", 1);
        await source.EnableAsync();
        capture.Dispose();
        await capture.Until(() => !instrument.IsOn);
        Assert.Empty(capture.All<DeviceInfo>().Single().Channels);
    }

    [Fact]
    public async Task A_calibrator_that_drops_to_standby_is_noticed()
    {
        using Simulated simulated = new(Simulated.Profile("fluke-5500a"), Simulated.Playing(), overTcp: true);
        using Capture capture = new(simulated.Device);
        ISource source = capture.Device!.Source!;
        await source.SetAsync("voltage", 10);
        await source.EnableAsync();

        await source.SetAsync("voltage", 100);

        Assert.Contains(
            "off by itself", (await Assert.ThrowsAsync<EquipmentException>(() => source.VerifyAsync())).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10.0001)]
    [InlineData(-11)]
    [InlineData(double.NaN)]
    public async Task Only_values_within_the_limits_are_sent_between_two_safe_commands(double wrong)
    {
        using Mock mock = new(Plain);
        await Assert.ThrowsAsync<InputException>(() => mock.Source.SetAsync("voltage", wrong));
        await mock.Source.SetAsync("voltage", -0.25);
        await mock.Source.EnableAsync();
        await mock.Source.EnableAsync();

        mock.Capture.Dispose();

        await Wait.Until(() => mock.Commands.Length == 4);
        Assert.Equal(["OUTP OFF", "VOLT -0.25", "OUTP ON", "OUTP OFF"], mock.Commands);
    }

    [Fact]
    public async Task A_wrong_read_back_makes_the_source_safe_and_the_next_connection_replays_nothing()
    {
        using Mock mock = new(WithState);
        await mock.Source.SetAsync("voltage", 1);
        await mock.Source.EnableAsync();
        mock.Answers["VOLT?"] = "1.000";

        EquipmentException error = await Assert.ThrowsAsync<EquipmentException>(() => mock.Source.SetAsync("voltage", 1.01));
        await Assert.ThrowsAsync<EquipmentException>(() => mock.Source.EnableAsync());
        await Assert.ThrowsAsync<EquipmentException>(() => mock.Source.VerifyAsync());

        Assert.Contains("answers VOLT? with '1.000', although it was set to 1.01 V", error.Message, StringComparison.Ordinal);
        Assert.Equal(["OUTP OFF"], mock.Commands.SkipWhile(command => command != "VOLT 1.01").Skip(1).Distinct());
    }

    [Theory]
    [InlineData("OUTP?", "1")]
    [InlineData("OUTP?", "what")]
    [InlineData("*IDN?", null)]
    [Trait("Category", "Slow")]
    public async Task A_safe_state_that_cannot_be_confirmed_is_said_loudly(string query, string? answer)
    {
        using Mock mock = new(WithState, timeout: answer is null ? 1 : 60);
        await mock.Source.SetAsync("voltage", 1);
        mock.Answers[query] = answer;

        SafeState state = await mock.Source.MakeSafeAsync();

        Assert.Equal(SafeCertainty.Unknown, state.Certainty);
        Assert.Contains("MAY STILL BE LIVE", state.Message, StringComparison.Ordinal);
        Assert.Equal("OUTP OFF", mock.Commands[^1]);
    }

    [Fact]
    public async Task Stopped_at_random_moments_the_last_command_is_the_safe_one()
    {
        Random random = new(1);
        for (int run = 0; run < 8; run++)
        {
            using Mock mock = new(Plain);
            await mock.Source.SetAsync("voltage", 1);
            int stopAfter = mock.Heard.Count + random.Next(12);
            Task[] commands = [.. Enumerable.Range(0, 20)
                .Select(step => step % 2 == 0 ? mock.Source.EnableAsync() : (Task)mock.Source.SetAsync("voltage", step / 2))];
            SpinWait.SpinUntil(() => mock.Heard.Count >= stopAfter, Wait.Deadline);

            mock.Capture.Dispose();

            await Record.ExceptionAsync(() => Task.WhenAll(commands));
            await Wait.Until(() => mock.Heard.Last() == "OUTP OFF");
            Assert.Equal(SafeCertainty.Unknown, (await mock.Source.MakeSafeAsync()).Certainty);
        }
    }

    [Theory]
    [InlineData("safe: [OUTP OFF]", "", "the key 'safe' is missing")]
    [InlineData("{value}", "5", "my.yaml:3: set: write {value}")]
    [InlineData(", max: 10", "", "my.yaml:3: voltage: the key 'max' is missing")]
    public void A_source_s_profile_must_have_limits_and_a_safe_state(string part, string instead, string expected) => Assert.Contains(
        expected, Assert.Throws<InputException>(() => new Profile("my", "my.yaml", Plain.Replace(part, instead), [])).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_dry_run_knows_the_commands_and_their_rounding()
    {
        SourceOutput output = Simulated.Profile("korad-ka3005p").Factory.Source!.Output("voltage", "test");

        Assert.Equal(["VSET1:05.01"], output.CommandsFor(5.006));
        Assert.Equal(5.01, output.Rounded(5.006));
        Assert.Throws<InputException>(() => (output with { Max = 5.007 }).Check(5.006, "test"));
    }

    [Fact]
    public async Task A_simulated_meter_shows_its_gain_offset_and_lag_and_shares_the_source_s_noise()
    {
        FakeTimeProvider time = new();
        DeviceRunner runner = new(new StandClock(time), Logger.None);
        using Capture source = new(runner, Read("{ name: cal, profile: simulator-source, signals: [white=0.01] }"));
        using Capture meter = new(runner, Read("{ profile: simulator, follows: cal, signals: [mean=0, gain=1.001 mean=0.02, lag=0.5] }"));
        await meter.Until(() => meter.All<DeviceInfo>().Length == 1);
        await source.Device!.Source!.SetAsync("voltage", 5);
        await source.Device.Source.EnableAsync();

        time.Advance(TimeSpan.FromSeconds(10));

        await meter.Until(() => meter.Count == 1000);
        Assert.All(meter.Readings, reading => Assert.Equal((1.001 * reading.Scan[0]) + 0.02, reading.Scan[1], 12));
        Assert.Equal(0.01, Math.Sqrt(meter.Values.Average(value => (value - 5) * (value - 5))), 0.001);
        Assert.Equal(5 * (1 - Math.Exp(-1)), meter.Readings[49].Scan[2], 0.01);
    }

    private static DeviceDefinition Read(string yaml) => DeviceDefinition.Read(YamlFile.Parse(yaml, "stand.yaml"), Simulated.Drivers);

    /// <summary>A source that obeys the plain profile, unless the test puts other answers in its mouth.</summary>
    private sealed class Mock : IDisposable
    {
        private readonly Scripted _instrument;
        private string _level = "0";
        private bool _isOn;

        public Mock(string profile, double timeout = 60)
        {
            _instrument = new Scripted("", Answer);
            Capture = _instrument.Watch(new Profile("my", "my.yaml", profile, []), timeout);
        }

        public Capture Capture { get; }

        public ISource Source => Capture.Device!.Source!;

        public ConcurrentQueue<string> Heard { get; } = [];

        public ConcurrentDictionary<string, string?> Answers { get; } = new() { ["*IDN?"] = "ACME,S1,1,1" };

        public string[] Commands => [.. Heard.Where(command => !command.EndsWith('?'))];

        public void Dispose()
        {
            Capture.Dispose();
            _instrument.Dispose();
        }

        private string? Answer(string command)
        {
            Heard.Enqueue(command);
            _level = command.StartsWith("VOLT ", StringComparison.Ordinal) ? command[5..] : _level;
            _isOn = command == "OUTP ON" || (_isOn && command != "OUTP OFF");
            return Answers.GetValueOrDefault(command, command switch { "VOLT?" => _level, "OUTP?" => _isOn ? "1" : "0", _ => null });
        }
    }
}
