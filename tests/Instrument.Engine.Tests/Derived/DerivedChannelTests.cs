using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Engine.Tests.Stands;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Derived;

public class DerivedChannelTests(ITestOutputHelper output)
{
    private const string Pair = "devices: [{ name: dmm, profile: simulator, channels: [a, b] }]\n";
    private const string TwoMeters = "devices: [{ name: x, profile: simulator }, { name: y, profile: simulator }]\n";

    [Fact]
    [Trait("Category", "Slow")]
    public void A_live_ratio_under_common_autocorrelated_noise_holds_the_truth_in_93_percent_of_runs()
    {
        const int Runs = 1000;
        using TestStand stand = new(Pair + "derived: { ratio: a / b }\nrecording: { enabled: false }");
        (int held, int naive) = (0, 0);
        for (int run = 0; run < Runs; run++)
        {
            // The common noise is added to both, so in the ratio it shrinks without vanishing.
            double[] common = Noise(600, 0, 0.01, phi: 0.9, seed: 3 * run)[100..];
            stand.Snapshot.Channels.ToList().ForEach(channel => stand.Reset(channel.Name));
            stand.Send(
                [.. Noise(500, 10, 0.002, seed: (3 * run) + 1).Zip(common, (own, shared) => own + shared)],
                [.. Noise(500, 5, 0.002, seed: (3 * run) + 2).Zip(common, (own, shared) => own + shared)]);
            ChannelSnapshot ratio = Derived(stand);
            held += Math.Abs(ratio.Window.Mean!.Value - 2) <= ratio.Window.TypeA.Interval!.HalfWidth ? 1 : 0;
            naive += Math.Abs(ratio.Window.Mean.Value - 2) <= 1.96 * ratio.Window.TypeA.UNaive ? 1 : 0;
        }

        output.WriteLine($"held in {held} of {Runs}; s/√n in {naive}");
        Assert.InRange(held, 0.93 * Runs, 0.99 * Runs);
        Assert.InRange(naive, 0, 0.5 * Runs);
    }

    // The meter's limit is 0.01 % of reading + 0.001 % of 10 at k = 2: a gain of 5e-5 and an offset of 5e-5.
    [Theory]
    [InlineData("a / b", 5, 5e-5 * (0.4 - 0.2))]
    [InlineData("a / b", -5, 5e-5 * (0.4 + 0.2))]
    [InlineData("a * b", 5, (2 * 5e-5 * 50) + (5e-5 * 15))]
    [InlineData("a - b", 5, 5e-5 * 5)]
    public void Channels_of_one_meter_share_its_errors(string formula, double b, double u)
    {
        using TestStand stand = new($"{Pair}derived: {{ y: {formula} }}");
        stand.Device.Accuracy = new(0.01, 0.001, 10, 2, "a data sheet", null);
        stand.Send(Noise(200, 10, 1e-5), Noise(200, b, 1e-5, seed: 2));

        Assert.Equal(1, Derived(stand).Window.Budget!.Contributions.Single(part => part.Type == "B").U!.Value / u, 1e-4);
    }

    [Theory]
    [InlineData("", 0.028_284)]
    [InlineData(", shared: bath", 0)]
    public void A_channel_has_its_terms_to_itself_unless_they_are_shared(string shared, double u)
    {
        using TestStand stand = new(
            $"devices: [{{ profile: simulator, channels: [{{ name: a, typeB: {{ u: 1%{shared} }} }}, "
                + $"{{ name: b, typeB: {{ u: 1%{shared} }} }}] }}]\nderived: {{ y: a / b }}");
        stand.Send(Noise(200, 10, 1e-9), Noise(200, 5, 1e-9, seed: 2));

        Assert.Equal(u, Derived(stand).Window.Budget!.StandardUncertainty!.Value, 1e-6);
    }

    [Fact]
    public void A_derived_channel_takes_constants_and_others_and_is_alarmed_recorded_and_resumed()
    {
        const string Yaml = Pair
            + "constants: { R: { value: 100, u: 1 } }\nderived: { mW: { formula: 1000 * power, unit: mW, limits: { high: 900 } }, "
            + "power: a^2 / R }";
        using TestStand stand = new(Yaml);
        stand.Send(Noise(300, 10, 1e-4), Noise(300));
        ChannelSnapshot milliwatts = Derived(stand);
        MeasurementResult stored = Dataset.Read(stand.Data, new() { Columns = ["mW"] }, null).Channels[0].Analyze(new AnalysisSettings());

        Assert.Equal(
            ("mW", 1000, "fail"), (milliwatts.Unit, Math.Round(milliwatts.Window.Mean!.Value), milliwatts.Conformity!.Verdict.Word()));
        Assert.Equal([AlarmKind.Value], milliwatts.Alarms);
        Assert.All(
            [milliwatts.Window.Budget, milliwatts.Run.Budget, stored.Budget],
            budget => Assert.Equal(10, budget!.StandardUncertainty!.Value, 0.001));

        stand.Restart(Yaml, 5);
        stand.Send(Noise(100, 10, 1e-4, seed: 2), Noise(100));
        Assert.Equal(400, Derived(stand).Run.N);

        stand.Apply(Yaml.Replace("value: 100", "value: 200"));
        stand.Send(Noise(100, 10, 1e-4, seed: 3), Noise(100));
        Assert.Equal((100, 500), (Derived(stand).Run.N, Math.Round(Derived(stand).Run.Mean!.Value)));
    }

    [Fact]
    public void Slopes_are_taken_where_the_inputs_were_during_the_same_readings()
    {
        using TestStand stand = new(Pair + "constants: { c: { value: 1, u: 0.01 } }\nderived: { y: { formula: c * a, window: 100 } }");
        stand.Send(Noise(1000, 1), Noise(1000));
        stand.Send(Noise(100, 50), Noise(100));

        Assert.Equal(0.5, Derived(stand).Window.Budget!.Contributions[1].U!.Value, 0.001);
    }

    [Fact]
    public void Holes_overloads_and_a_division_by_zero_keep_their_slots_and_the_last_is_named()
    {
        using TestStand stand = new(Pair + "derived: { y: a / b }");
        stand.Send([2, double.NaN, 4, 6], [1, 1, 0, 2]);
        stand.Device.Lose(2);
        stand.Send([8, 1], [2, double.PositiveInfinity]);

        Assert.Equal([2, double.NaN, double.NaN, 3, double.NaN, double.NaN, 4, double.NaN], stand.Recorded("y").Readings.ToArray());
        Assert.Equal(
            (6, 3, 2, 1), (Derived(stand).Received, Derived(stand).Invalid, Derived(stand).Lost, stand.Recorded("y").Holes.Overloads));
        Assert.Contains("division by zero in a / b", stand.Snapshot.Alarms.Single(alarm => alarm.Kind.Word() == "formula").Text);
    }

    [Fact]
    public void An_invalid_reading_and_an_overload_in_one_block_are_recorded_each_in_its_own_slot()
    {
        using TestStand stand = new(Pair + "derived: { y: a * b }");
        double[] readings = [1, double.NaN, double.PositiveInfinity, 2];
        stand.Send(readings, [1, 1, 1, 1]);

        using RecordingReader recording = new(stand.Data);
        Assert.All(
            ["a", "y"],
            channel => Assert.Equal(readings, recording.Blocks(channel, default).SelectMany(block => block.Readings.ToArray())));
    }

    [Fact]
    public void On_two_clocks_each_reading_waits_for_the_nearest_partner_and_has_none_in_an_outage()
    {
        using TestStand stand = new(TwoMeters + "derived: { sum: { formula: x + y, align: x } }");
        stand.Devices.Values.ToList().ForEach(device => device.Send([0]));
        stand.Step(0.1);
        stand.Devices["y"].Send([100, 200]);
        stand.Devices["x"].Send([1, 2, 3, 4, 5, 6, 7, 8]);
        stand.Step(0.8);
        Assert.Equal(2, Derived(stand).Received);

        stand.Devices["y"].Send([300]);
        stand.Devices["y"].Lose(4);
        stand.Devices["y"].Send([800]);
        stand.Step();
        Assert.Equal([101, 202, 303, 304, double.NaN, double.NaN, 807, 808], stand.Recorded("sum").Readings.ToArray());
    }

    [Fact]
    public void A_channel_that_the_device_turns_out_not_to_have_raises_an_alarm()
    {
        using TestStand stand = new("devices: [{ name: x, profile: simulator }]\nderived: { y: x.ch1 - x.ch3 }");
        stand.Send(Noise(10), Noise(10));

        Assert.Contains("'x.ch3'", stand.Snapshot.Alarms.Single(alarm => alarm.Kind.Word() == "formula").Text);
    }

    [Fact]
    public void The_correlation_matrix_shows_shared_noise_and_only_that()
    {
        using TestStand stand = new("devices: [{ profile: simulator, channels: [a, b, c] }]");
        double[] common = Noise(4000, phi: 0.5);
        stand.Send(common, [.. common.Zip(Noise(4000, phi: 0.5, seed: 2), (shared, own) => own - shared)], Noise(4000, seed: 3));
        CorrelationTable table = stand.Snapshot.Correlate();

        Assert.Equal(-Math.Sqrt(0.5), table.R[0][1]!.Value, 0.06);
        Assert.InRange(table.R[2][0]!.Value, -table.NoiseLimit[2][0]!.Value, table.NoiseLimit[2][0]!.Value);
    }

    [Theory]
    [InlineData(Pair + "derived: { y: a / bb }", "stand.yaml:2: y: unknown name 'bb'. Did you mean 'b'?")]
    [InlineData(Pair + "derived: { p: q + a, q: 2 * r, r: p }", "cycle: p → q → r → p")]
    [InlineData(Pair + "derived: { a: 2 * b }", "has this name already")]
    [InlineData(Pair + "derived: { y: 2 * pi }", "uses no channel")]
    [InlineData(TwoMeters + "derived: { z: x * y }", "different devices")]
    [InlineData(TwoMeters + "derived: { z: { formula: x * y, align: z } }", "not a channel of the formula")]
    public void A_wrong_derived_channel_is_told_where_and_what(string yaml, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => StandFile.Parse(yaml, "stand.yaml", Drivers)).Message);

    private static ChannelSnapshot Derived(TestStand stand) => stand.Snapshot.Channels[^1];
}
