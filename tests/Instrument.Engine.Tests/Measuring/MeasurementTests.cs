using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Measuring;

public class MeasurementTests
{
    private static readonly SourceStatus Running = new(DeviceState.Running, "Reading.");

    private double _now;

    [Theory]
    [InlineData(1)]
    [InlineData(77)]
    [InlineData(5000)]
    public void A_count_uses_exactly_the_first_valid_readings_however_they_arrive(int block)
    {
        double[] readings = Noise(1000, phi: 0.7);
        (readings[10], readings[20]) = (double.NaN, double.PositiveInfinity);

        Measurement result = Measure(new Goal { Count = 500 }, readings, block);

        readings[20] = double.NaN;
        Analysis expected = Analyzer.Analyze(readings.AsSpan(0, 502), new AnalysisOptions { SampleInterval = 0.1 });
        Assert.Equal(Fields(expected), Fields(result.Result.TypeA));
        Assert.Equal(["overload", "gaps"], result.Result.Flags.Take(2).Select(flag => flag.Code));
        Assert.Equal((502, true), (result.Received, result.Reached));
    }

    [Fact]
    public void A_target_is_met_with_about_as_many_readings_as_theory_asks_however_they_arrive()
    {
        double[] readings = Noise(20_000, spread: 1);

        Measurement result = Measure(new Goal { UntilU = 0.06 }, readings, block: 1);

        // (1.96 / 0.06)² = 1067 for noise known to be white; the interval allows for more, and the target must hold a while.
        Assert.InRange(result.Result.N, 1067, 5 * 1067);
        Assert.InRange(result.Result.TypeA.Interval!.HalfWidth, 0, 0.06);
        Assert.Equal(Fields(result.Result), Fields(Measure(new Goal { UntilU = 0.06 }, readings, block: 999).Result));
    }

    [Fact]
    public void A_target_below_what_the_instrument_resolves_is_given_up_with_the_reason() =>
        Assert.Contains("cannot be reached", Measure(new Goal { UntilU = 1e-6 }, [.. Enumerable.Repeat(1.5, 2000)]).Shortfall);

    [Fact]
    public void The_longest_time_ends_a_measurement_short_and_keeps_what_it_has()
    {
        Measurement result = Measure(new Goal { UntilU = 1e-9, Max = 20 }, Noise(1000), block: 10);

        Assert.Equal((200, false), (result.Result.N, result.Reached));
        Assert.Contains("after 20 s", result.Shortfall);
    }

    [Fact]
    public void A_duration_counts_from_the_first_reading()
    {
        MeasurementProgress measurement = Start(new Goal { Duration = 10 });
        _now += 30;
        measurement.Take(new SourceTick(_now, Running));

        Assert.Equal(100, Feed(measurement, Noise(1000), block: 10).Result.N);
    }

    [Theory]
    [InlineData(1, 50)]
    [InlineData(0.1, 600)]
    [InlineData(-0.2, 1500)]
    public void Settling_first_leaves_the_warm_up_out_of_the_mean(double size, double readingsToSettle)
    {
        double[] readings = [.. Noise(60_000).Select((reading, i) => reading + (size * Math.Exp(-i / readingsToSettle)))];

        Measurement result = Measure(new Goal { Count = 1000, Settle = true }, readings);

        // Whatever is left of the warm-up is hidden in the noise: it is below half a reading's spread.
        Assert.Equal(10, result.Result.Mean!.Value, 0.005);
        Assert.Equal(1000, result.Result.N + result.Result.TypeA.Cleaning.Outliers);
        Assert.InRange(result.Received, 0, 1000 + (12 * readingsToSettle) + 500);
    }

    [Fact]
    public void Readings_that_never_settle_end_at_the_longest_time()
    {
        Measurement result = Measure(new Goal { Settle = true, Max = 300 }, [.. Noise(5000).Select((reading, i) => reading + (0.001 * i))]);

        Assert.Contains("had not settled", result.Shortfall);
        Assert.Contains(result.Result.Flags, flag => flag.Code == "drift");
    }

    [Fact]
    public void Past_the_readings_that_can_be_kept_the_result_streams()
    {
        double[] readings = Noise(50_000, phi: 0.8);

        Measurement streamed = Feed(Start(new Goal { Count = readings.Length }, maxKept: 10_000), readings, block: 333);

        Analysis whole = Analyzer.Analyze(readings);
        Assert.Equal(readings.Length, streamed.Result.N + streamed.Result.TypeA.Cleaning.Outliers);
        Assert.Equal(whole.Mean!.Value, streamed.Result.Mean!.Value, whole.UA!.Value / 20);
        Assert.Equal(1, streamed.Result.TypeA.UA!.Value / whole.UA.Value, 0.05);
    }

    [Fact]
    public void A_short_outage_is_waited_out_and_a_lasting_one_ends_the_measurement_as_stale()
    {
        SourceStatus unplugged = new(DeviceState.Disconnected, "The port is gone.") { NeedsUser = true };
        MeasurementProgress measurement = Start(new Goal { Count = 1000 });
        Feed(measurement, Noise(100));
        foreach ((SourceStatus source, double seconds) in new[] { (unplugged, 4.0), (unplugged, 0), (Running, 4), (unplugged, 6) })
        {
            measurement.Take(new SourceTick(_now, source));
            _now += seconds;
        }

        Assert.False(measurement.IsDone);
        measurement.Take(new SourceTick(_now, unplugged));

        Measurement result = measurement.Finish("v", unplugged, new("v", new()));
        Assert.Equal(
            (100, "The port is gone.", "undecided"), (result.Result.N, result.Shortfall, result.Result.Conformity!.Verdict.Word()));
        Assert.Contains(result.Result.Flags, flag => flag.Code == "stale");
    }

    [Fact]
    public void A_meter_that_only_overloads_is_not_waited_for_forever() =>
        Assert.Contains("only overloads", Measure(new Goal { Count = 10 }, [.. Enumerable.Repeat(double.PositiveInfinity, 500)]).Shortfall);

    private MeasurementProgress Start(Goal goal, int maxKept = 1 << 20) =>
        new(goal, new Limits { High = 11 }, interval => new AnalysisOptions { SampleInterval = interval }, maxKept, _now);

    private Measurement Measure(Goal goal, double[] readings, int block = 50) => Feed(Start(goal), readings, block);

    private Measurement Feed(MeasurementProgress measurement, double[] readings, int block = 50)
    {
        SlotPosition stamp = new(1, 0, DateTimeOffset.UnixEpoch, 0.1);
        foreach (double[] part in readings.Chunk(block).TakeWhile(_ => !measurement.IsDone))
        {
            measurement.Take(new ReadingBlock(stamp, part));
            stamp = stamp.After(part.Length);
            _now += part.Length / 10.0;
            measurement.Take(new SourceTick(_now, Running));
        }

        return measurement.Finish("v", Running, new("v", new()));
    }
}
