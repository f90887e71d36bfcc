using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Core.Readings;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

public class LiveViewTests
{
    private static readonly AnalysisOptions AsTheStand = new() { SampleInterval = 0.1, Unit = "V" };

    [Fact]
    public void The_window_is_exactly_the_analysis_of_its_readings_and_the_run_covers_them_all()
    {
        using TestStand test = new(OneChannel("window: 1000"));
        double[] readings = Noise(5300, phi: 0.8);
        Array.ForEach([.. readings.Chunk(530)], block => test.Send(block));

        Assert.Equal(Fields(Analyzer.Analyze(readings.AsSpan(4300), AsTheStand)), Fields(test.Result));
        Assert.Equal((5300, 0, DeviceState.Running, "V"), (test.Result.Received, test.Result.Lost, test.Result.State, test.Result.Unit));
        Assert.Equal(5300, test.Result.Run.N + test.Result.Run.TypeA.Cleaning.Outliers);
        Assert.Equal(readings.Average(), test.Result.Run.Mean!.Value, 1e-4);
    }

    [Fact]
    public void A_gap_keeps_later_readings_in_their_place_and_is_flagged_until_it_leaves_the_window()
    {
        using TestStand test = new(OneChannel("window: 500"));
        double[] readings = Noise(400, phi: 0.9);
        test.Send(readings[..200]);
        test.Device.Lose(30);
        test.Send(readings[200..]);

        Analysis expected = Analyzer.Analyze([.. readings[..200], .. Enumerable.Repeat(double.NaN, 30), .. readings[200..]], AsTheStand);
        Assert.Equal((expected.NEff, expected.Interval), (test.Result.Window.TypeA.NEff, test.Result.Window.TypeA.Interval));
        Assert.Equal((400, 30, 30), (test.Result.Received, test.Result.Lost, Assert.Single(test.Events("gap")).Count));
        Assert.Contains("30 readings", Assert.Single(test.Result.Window.Flags, flag => flag.Code == "gaps").Text);

        test.Send(Noise(500, seed: 2));
        Assert.DoesNotContain("gaps", Codes(test.Result.Window));
        Assert.Contains("gaps", Codes(test.Result.Run));
    }

    [Fact]
    public void A_loss_before_the_first_reading_is_counted_but_splits_nothing()
    {
        using TestStand test = new(OneChannel());
        test.Device.Send([[]]);
        test.Device.Lose(1, GapCause.CutLine);
        test.Send(Noise(200));

        Assert.Equal(1, test.Result.Lost);
        Assert.DoesNotContain("gaps", Codes(test.Result.Window).Concat(Codes(test.Result.Run)));
    }

    [Fact]
    public void Many_small_gaps_are_summed_into_few_events()
    {
        using TestStand test = new(OneChannel());
        for (int i = 0; i < 100; i++)
        {
            test.Send([1, 2]);
            test.Device.Lose(1, GapCause.Garbled);
        }

        test.Stop();

        Assert.InRange(test.Events("gap").Length, 2, 6);
        Assert.Equal((100, 100), (test.Events("gap").Sum(gap => gap.Count), test.Snapshot.Devices[0].Garbled));
    }

    [Fact]
    public void An_overload_and_a_reading_outside_the_scale_never_enter_a_mean()
    {
        using TestStand test = new(OneChannel("clean: none, unit: N, scale: { gain: 2, offset: 1, domain: [0, 10] }"));
        test.Send([1, double.PositiveInfinity, 2, 11, 3]);

        Assert.Equal(
            (3, 5, 3, 5, 2, "N"),
            (test.Result.Window.N, test.Result.Window.Mean, test.Result.Run.N, test.Result.Received, test.Result.Invalid, test.Result.Unit));
        Assert.Contains("2 readings", Assert.Single(test.Result.Window.Flags, flag => flag.Code == "overload").Text);
        Assert.Contains("overload", Codes(test.Result.Run));
        Assert.DoesNotContain("gaps", Codes(test.Result.Window));
        Assert.Equal(2, test.Recorded().Holes.Overloads);
    }

    [Fact]
    public void A_result_whose_readings_have_stopped_is_stale_until_they_come_again()
    {
        using TestStand test = new(OneChannel("limits: { low: 9, high: 11 }"));
        test.Send(Noise(200));
        test.Step(2);
        Assert.Equal((false, "pass"), (test.Result.Window.IsStale, test.Result.Conformity!.Verdict.Word()));

        test.Step(10);
        Assert.Equal((true, "undecided"), (test.Result.Window.IsStale, test.Result.Conformity!.Verdict.Word()));
        Assert.Equal([AlarmKind.Stale], test.Result.Alarms);
        Assert.Contains("stale", Codes(test.Result.Run));

        test.Send([10]);
        Assert.Equal((false, 0), (test.Result.Window.IsStale, test.Result.Alarms.Count));
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    public void Uneven_or_too_fast_polling_is_flagged(bool irregular, bool tooFast, bool flagged)
    {
        using TestStand test = new(OneChannel());
        test.Device.Say(new SamplingStatistics(0.1, 0.04, irregular, tooFast));
        test.Send(Noise(100));

        Assert.Equal(flagged, Codes(test.Result.Window).Contains("irregular-sampling"));
    }

    [Fact]
    public void After_a_reset_neither_view_holds_an_earlier_reading_and_the_recording_holds_all()
    {
        using TestStand test = new(OneChannel("clean: none"));
        test.Send([100, 200]);
        test.Reset();
        Assert.Equal((0, 0), (test.Result.Window.N, test.Result.Run.N));

        test.Send([1, 2, 3]);
        Assert.Equal((2, 2, 5), (test.Result.Window.Mean, test.Result.Run.Mean, test.Result.Received));
        Assert.Equal([100, 200, 1, 2, 3], test.Recorded().Readings.ToArray());
    }

    [Fact]
    public void Each_channel_has_its_own_cleaning_and_known_autocorrelation()
    {
        using TestStand test =
            new("devices: [{ profile: simulator, channels: [{ name: a }, { name: b, field: 1, clean: none, acf: independent }] }]");
        double[] readings = Noise(500);
        readings[250] = 1000;
        test.Send(readings);

        (ChannelSnapshot cleaned, ChannelSnapshot raw) = (test.Snapshot.Channels[0], test.Snapshot.Channels[1]);
        Assert.Equal(10, cleaned.Window.Mean!.Value, 0.005);
        Assert.Equal(readings.Average(), raw.Window.Mean!.Value, 1e-12);
        Assert.Equal(("known-acf", "known-acf"), (raw.Window.TypeA.Interval!.Method, raw.Run.TypeA.Interval!.Method));
    }

    [Fact]
    public void With_no_channels_listed_every_reading_of_the_device_becomes_one()
    {
        using TestStand test = new("devices: [{ name: adc, profile: simulator }, { name: dmm, profile: simulator }]");
        test.Devices["dmm"].Send([3]);
        test.Send([1], [2]);

        Assert.Equal(
            [("adc.ch1", 1), ("adc.ch2", 2), ("dmm", 3)],
            test.Snapshot.Channels.Select(channel => (channel.Name, channel.Window.Mean!.Value)));
    }

    [Fact]
    public void A_channel_whose_field_the_device_lacks_raises_an_alarm_and_disturbs_no_other()
    {
        using TestStand test = new("devices: [{ profile: simulator, channels: [{ name: a, field: ch2 }, { name: b, field: 3 }] }]");
        test.Send([1], [2]);

        Assert.Equal(2, test.Result.Window.Mean);
        Assert.Contains("'b' takes the field '3', but the device gives only 1 (ch1), 2 (ch2)", Assert.Single(test.Snapshot.Alarms).Text);
    }

    [Fact]
    public void Channels_listed_in_another_order_than_their_labels_raise_an_alarm()
    {
        using TestStand test = new("devices: [{ profile: simulator, channels: [ch2, ch1] }]");
        test.Send([1], [2]);

        Assert.Contains("'ch2' takes the field that the device calls 'ch1'", Assert.Single(test.Snapshot.Alarms).Text);
    }

    [Theory]
    [InlineData("unit: mV", true)]
    [InlineData("unit: mV, scale: { gain: 1000 }", false)]
    [InlineData("unit: V DC", false)]
    [InlineData("unit: mA", false)]
    public void A_label_that_is_the_unit_of_the_device_with_another_prefix_raises_an_alarm(string keys, bool isRaised)
    {
        using TestStand test = new(OneChannel(keys));
        test.Send([1.5]);

        Assert.Equal(isRaised, test.Snapshot.Alarms.Any(alarm => alarm.Text.Contains("but the device sends V", StringComparison.Ordinal)));
    }

    [Fact]
    public void Without_time_for_results_no_reading_is_lost_and_the_result_says_that_it_is_behind()
    {
        using TestStand test = new(OneChannel("clean: none"), interval: 1e-4);
        foreach (double[] block in Noise(200_000).Chunk(1000))
        {
            test.Device.Send(block);
            test.Stand.Pump();
        }

        test.Step();
        Assert.False(test.Snapshot.IsBehind);
        test.Send(Noise(20_000));

        Assert.Equal((220_000, 0, true), (test.Result.Run.N, test.Result.Lost, test.Snapshot.IsBehind));
    }

    private static IEnumerable<string> Codes(MeasurementResult result) => result.Flags.Select(flag => flag.Code);
}
