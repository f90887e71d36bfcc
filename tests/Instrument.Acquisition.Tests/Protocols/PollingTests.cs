using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Tests.Harness;

namespace Instrument.Acquisition.Tests.Protocols;

public class PollingTests
{
    [Fact]
    public void A_million_polls_that_each_start_late_do_not_creep()
    {
        Schedule schedule = new(0.1, isRequested: true, start: 0);
        Poll(schedule, 3, took: 0.02);
        double origin = schedule.Due;

        Poll(schedule, 1_000_000, took: 0.02, late: 0.003);

        Assert.Equal(origin + 100_000, schedule.Due, 6);
    }

    [Fact]
    public void Slots_that_pass_during_a_stall_are_skipped_and_the_grid_is_kept()
    {
        Schedule schedule = new(1, isRequested: true, start: 0);
        Poll(schedule, 5, took: 0.1);

        Assert.Equal(0, schedule.SkipMissed(5.4));
        Assert.Equal(3, schedule.SkipMissed(8.2));
        Assert.Equal(8, schedule.Due);
    }

    [Theory]
    [InlineData(0.02, false, 0.4, 0.46)]
    [InlineData(0.02, false, 0.001, 0.02)]
    [InlineData(0.1, true, 0.41, 0.5)]
    public void The_interval_grows_to_what_the_meter_needs(double interval, bool isRequested, double took, double expected)
    {
        Schedule schedule = new(interval, isRequested, start: 0);

        Poll(schedule, 3, took);

        Assert.Equal(expected, schedule.Interval, 9);
    }

    [Fact]
    public void Jitter_is_the_standard_deviation_of_the_intervals()
    {
        IntervalMeter cadence = new() { KnowsInstants = true };
        for (int slot = 0; slot <= 100; slot++)
        {
            cadence.Arrive(slot, slot + (slot % 2 * 0.3));
        }

        SamplingStatistics timing = cadence.Summary()!;
        Assert.Equal(1, timing.Interval, 12);
        Assert.Equal(0.3 * Math.Sqrt(100.0 / 99), timing.Jitter, 12);
        Assert.True(timing.IsIrregular);
    }

    [Theory]
    [InlineData(2.5, true)]
    [InlineData(1, false)]
    public void Repeated_conversions_are_told_from_a_coarse_signal(double pollsAConversion, bool repeats)
    {
        Random random = new(1);
        double[] conversions =
            [.. Enumerable.Range(0, 500).Select(_ => repeats ? random.NextDouble() : Math.Round(0.6 * random.NextDouble()))];
        RepeatDetector detector = new();
        for (int poll = 0; poll < 500; poll++)
        {
            detector.Add([conversions[(int)(poll / pollsAConversion)]]);
        }

        Assert.Equal(repeats, detector.Repeats);
    }

    [Fact]
    public async Task A_meter_polled_faster_than_it_converts_is_flagged_and_polled_at_a_multiple()
    {
        using Simulated simulated = new(Simulated.Profile("keysight-34401a"), Simulated.Playing() with { Rate = 20 });
        using Capture capture = new(simulated.Device with { Interval = 0.01 });

        await capture.Until(() => capture.All<SamplingStatistics>().Any(timing => timing.PolledTooFast));

        double multiple = capture.All<DeviceInfo>()[^1].Interval!.Value / 0.01;
        Assert.True(multiple >= 5 && Math.Abs(multiple - Math.Round(multiple)) < 1e-9, $"{multiple}");
    }

    private static void Poll(Schedule schedule, int polls, double took, double late = 0)
    {
        for (int i = 0; i < polls; i++)
        {
            schedule.Polled(schedule.Due + late, schedule.Due + late + took, succeeded: true);
        }
    }
}
