using Instrument.Acquisition.Devices;
using Instrument.Engine.Events;
using Instrument.Engine.Tests.Stands;
using Instrument.Metrology.Results;
using Instrument.Metrology.Verdicts;
using static System.FormattableString;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Channels;

/// <summary>Signals whose truth lies beyond a limit, from the device to the verdict.</summary>
[Trait("Category", "Slow")]
public class VerdictPropertyTests
{
    private const int Trials = 120;

    // The 99.9 % point of the binomial law for 120 trials at 5 %.
    private const int MaxPasses = 14;

    public static TheoryData<string> Faults { get; } = ["mean", "drift", "ramp", "step", "constant", "overloads"];

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_truth_beyond_its_limit_passes_no_more_often_than_the_coverage_allows(string fault)
    {
        int passes = Enumerable.Range(0, Trials).Count(seed => Judge(fault, new Random(seed), isBeyond: true) == Verdict.Pass);

        Assert.InRange(passes, 0, fault is "constant" or "overloads" ? 0 : MaxPasses);
    }

    [Fact]
    public void A_truth_well_inside_does_pass_at_any_physical_magnitude()
    {
        int passes = Enumerable.Range(0, Trials).Count(seed => Judge("mean", new Random(seed), isBeyond: false) == Verdict.Pass);

        // The rest are records too short to have an uncertainty.
        Assert.InRange(passes, Trials / 2, Trials);
    }

    [Fact]
    public void A_dead_input_raises_the_alarm_without_any_uncertainty()
    {
        using TestStand stand = new(OneChannel("limits: { low: 9 }"));
        stand.Send(new double[100]);

        Assert.Equal([AlarmKind.Value], stand.Result.Alarms);
        Assert.NotEqual(Verdict.Pass, stand.Result.Conformity!.Verdict);
    }

    [Fact]
    public void The_present_level_raises_the_alarm_while_the_mean_is_still_inside()
    {
        using TestStand stand = new(OneChannel("limits: { high: 26 }"));
        stand.Send([.. Noise(1000, mean: 20).Select((reading, i) => reading + (0.009 * i))]);

        Assert.Equal((24.5, Verdict.Fail), (Math.Round(stand.Result.Window.Mean!.Value, 1), stand.Result.Conformity!.Verdict));
        Assert.Matches(@"^The level, 2(8\.9|9\.0)", stand.Snapshot.Alarms.Single().Text);
    }

    [Theory]
    [InlineData("high: 11", 1, true)]
    [InlineData("high: 11, for: 1s", 5, false)]
    [InlineData("high: 11, for: 1s", 12, true)]
    public void Limits_on_readings_see_what_cleaning_removes(string limits, int outside, bool isBroken)
    {
        using TestStand stand = new(OneChannel($"limits: {{ readings: {{ {limits} }} }}"));
        double[] readings = Noise(1000);
        readings.AsSpan(980, outside).Fill(12);
        stand.Send(readings);

        Assert.Equal(isBroken ? Verdict.Fail : Verdict.Pass, stand.Result.Conformity!.Verdict);
        Assert.Equal(isBroken, stand.Result.Alarms.Contains(AlarmKind.Readings));
        stand.Send(Noise(100, seed: 2));
        Assert.Empty(stand.Result.Alarms);
    }

    [Fact]
    public void A_pass_says_when_single_readings_lay_outside_and_names_its_limits_and_view()
    {
        using TestStand stand = new(OneChannel("limits: { low: 9, high: 11 }"));
        stand.Send([.. Noise(500), 12, .. Noise(500, seed: 2)]);

        Assert.Equal(Verdict.Pass, stand.Result.Conformity!.Verdict);
        Assert.Matches("Single readings lay outside.*Limits 9 to 11 V, on the window", stand.Result.Conformity.Text);
    }

    [Fact]
    public void A_device_that_never_answers_raises_an_alarm_until_it_does()
    {
        using TestStand stand = new("devices: [{ name: dmm, profile: simulator }]");
        stand.Device.Say(new StateChange(DeviceState.Disconnected, "No such port."));
        stand.Device.Say(new StateChange(DeviceState.Connecting, "Connecting."));
        stand.Step();
        Assert.Contains("No such port", stand.Snapshot.Alarms.Single().Text);

        stand.Send(Noise(10));
        Assert.Empty(stand.Snapshot.Alarms);
    }

    [Fact]
    public void A_channel_of_overloads_is_not_blamed_on_the_cable()
    {
        using TestStand stand = new(OneChannel());
        stand.Send(Noise(100));
        stand.Send([.. Enumerable.Repeat(double.PositiveInfinity, 200)]);

        Assert.Contains("overloads", stand.Snapshot.Alarms.Single().Text);
    }

    private static Verdict Judge(string fault, Random random, bool isBeyond)
    {
        // Far beyond 1e±50 the statistics refuse, which must not be a pass either.
        double size = Math.Pow(10, isBeyond && random.Next(4) == 0 ? random.Next(-300, 301) : random.Next(-45, 46));
        int count = (int)Math.Pow(2, 1 + (9 * random.NextDouble()));
        double[] noise = Noise(count, mean: 0, spread: 0.01, phi: 0.9 * random.NextDouble(), seed: random.Next());

        // The limit on the level is 1, and that on the drift 0.0001 a reading. Each truth is only just beyond.
        double[] readings = [.. noise.Select((error, i) => size * fault switch
        {
            "mean" => (isBeyond ? 1.0001 : 0.5) + error,
            "drift" => 0.5 + (0.000101 * i) + error,
            "ramp" => 0.9 + (0.101 * i / (count - 1)) + error,
            "step" => (i < 0.8 * (count - 1) ? 0.8 : 1.001) + error,
            "constant" => 1.0001,
            _ => i % 7 == 1 ? double.PositiveInfinity : 0.5 + error,
        })];
        string limit = fault == "drift" ? Invariant($"maxDrift: {0.001 * size:R}/s") : Invariant($"high: {size:R}");
        using TestStand stand = new($"recording: {{ enabled: false }}\n{OneChannel($"limits: {{ {limit} }}")}");
        stand.Send(readings);
        Assert.False(stand.Result.Window.HasFlag(FlagCodes.Fault) || stand.Result.Run.HasFlag(FlagCodes.Fault), $"{fault} at {size}");
        return stand.Result.Conformity!.Verdict;
    }
}
