using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Sampling;

/// <summary>Streams on a fake clock, whose true rate and times the test knows.</summary>
public sealed class TimeBaseTests : IDisposable
{
    private readonly Decoding _stream = new(Simulated.Profile("arduino-lines"));
    private readonly Random _random = new(1);

    private Capture Capture => _stream.Capture;

    private double Interval => Capture.All<SamplingStatistics>()[^1].Interval;

    [Theory]
    [InlineData(0.01, 0.05, true)]
    [InlineData(0.01, 0.05, false)]
    [InlineData(0.05, 0.01, true)]
    [InlineData(1, 0.5, false)]
    [InlineData(0.01, 0.0108, false)]
    public void Another_rate_is_flagged_and_then_begins_an_epoch(double before, double after, bool reconnects)
    {
        Play(before, 40);
        if (reconnects)
        {
            _stream.Output.Interrupt(GapCause.Disconnected);
        }

        Play(after, 60);

        Assert.Equal(
            [(0, EpochCause.Start), (1, EpochCause.Rate)], Capture.All<DeviceInfo>().Select(info => (info.Epoch, info.EpochCause)));
        Assert.Equal(1, Interval / after, 0.005);
        Assert.Contains(Capture.All<SamplingStatistics>(), sampling => sampling.IsIrregular);
        Assert.False(Capture.All<SamplingStatistics>()[^1].IsIrregular);
    }

    [Fact]
    public void Stalls_that_are_caught_up_and_random_arrivals_are_no_new_rate()
    {
        for (int stall = 0; stall < 20; stall++)
        {
            Play(0.01, 5);
            _stream.Receive(1.5, Lines(150));
        }

        using Decoding geiger = new(Simulated.Profile("arduino-lines"));
        for (int i = 0; i < 50_000; i++)
        {
            geiger.Receive(-0.3 * Math.Log(1 - _random.NextDouble()), Lines(1));
        }

        Assert.Single(Capture.All<DeviceInfo>());
        Assert.Single(geiger.Capture.All<DeviceInfo>());
        Assert.Equal(0.01, Interval, 0.00005);
    }

    [Fact]
    public void A_backlog_at_opening_is_placed_in_the_past_and_does_not_bend_the_interval()
    {
        DateTimeOffset opened = _stream.Time.GetUtcNow();
        _stream.Receive(0, Lines(300));
        _stream.Receive(0.001, Lines(300));
        Play(0.01, 3);
        _stream.Finish();

        Assert.Equal(0.01, Interval, 0.0001);
        Assert.Equal(-6, (Capture.Times[0] - opened).TotalSeconds, 0.3);
        Assert.All(Steps(Capture), step => Assert.InRange(step, 0.008, 0.012));
    }

    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(1, 0.1)]
    public void Bursts_are_spread_evenly_and_never_stamped_after_they_came(int timeField, double delay)
    {
        using Decoding bursts = new(Simulated.Profile("arduino-lines", $"time={timeField}"));
        double late = 0;
        for (int burst = 0; burst < 30; burst++)
        {
            double earlier = late;
            late = burst == 0 ? 0 : delay * _random.NextDouble();
            bursts.Receive(0.48 + late - earlier, string.Concat(Enumerable.Range(120 * burst, 120).Select(slot => $"{4 * slot},1.5\n")));
            Assert.All(bursts.Capture.Times.TakeLast(1), time => Assert.True(time <= bursts.Time.GetUtcNow().AddTicks(10)));
        }

        Assert.Equal(3600, bursts.Finish().Count);
        Assert.All(Steps(bursts.Capture), step => Assert.InRange(step, 0.0036, 0.0044));
    }

    [Theory]
    [InlineData("#?!")]
    [InlineData("x\ny\nz\nx\ny\nz\nx\ny\nz\nx\ny\nz\nx\ny\nz\nx\ny\nz\nx\ny\nz\n")]
    public void Time_in_which_only_rubbish_arrives_is_a_gap_of_its_length(string rubbish)
    {
        Play(0.01, 3);
        for (int i = 0; i < 40; i++)
        {
            _stream.Receive(0.1, rubbish);
        }

        Play(0.01, 3);

        Assert.InRange(Capture.Lost, 399, 402);
        Assert.Equal(0.01, Interval, 0.00005);
    }

    [Fact]
    public void An_outage_before_the_rate_is_known_is_measured_by_the_readings_after_it()
    {
        _stream.Receive(0, Lines(20));
        _stream.Output.Interrupt(GapCause.Silent);
        _stream.Time.Advance(TimeSpan.FromSeconds(2));

        Play(0.01, 3);

        Assert.InRange(Capture.Lost, 197, 203);
        Assert.Equal(0.01, Interval, 0.0001);
    }

    [Fact]
    public void Another_identity_or_nominal_interval_begins_an_epoch_but_learning_one_does_not()
    {
        foreach ((string? identity, double? interval) in new (string?, double?)[] { (null, null), ("A", 1), (null, 1), ("B", 1), ("B", 2) })
        {
            _stream.Output.Describe(identity, ChannelNames.Unnamed(1), interval);
            _stream.Output.Add([1]);
        }

        Assert.Equal([0, 0, 0, 1, 2], _stream.Finish().Epochs);
        Assert.Equal([EpochCause.Identity, EpochCause.Rate], Capture.All<DeviceInfo>()[^2..].Select(info => info.EpochCause));
    }

    [Fact]
    public void Wide_lines_take_memory_for_what_came_and_not_for_a_full_block()
    {
        using Decoding wide = new(Simulated.Profile("arduino-lines"), observer: new Discard());
        string line = string.Join(',', Enumerable.Repeat("1.25", 4000)) + "\n";
        long before = GC.GetAllocatedBytesForCurrentThread();

        for (int i = 0; i < 10; i++)
        {
            wide.Receive(0.5, line[..10_000]);
            wide.Receive(0, line[10_000..]);
        }

        Assert.Equal(10, wide.Output.Received);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Theory]
    [InlineData(0.02, false)]
    [InlineData(0.1, true)]
    public void A_meter_that_was_slow_for_a_while_is_polled_quickly_again(double interval, bool isRequested)
    {
        Schedule schedule = new(interval, isRequested, start: 0);
        List<double> intervals = [];
        foreach (double took in Enumerable.Range(0, 60).Select(poll => poll is >= 10 and < 25 ? 0.6 : 0.001))
        {
            schedule.Polled(schedule.Due, schedule.Due + took, succeeded: true);
            intervals.Add(schedule.Interval);
        }

        Assert.InRange(intervals.Max(), 0.6, 0.71);
        Assert.Equal(interval, intervals[^1]);
    }

    public void Dispose() => _stream.Dispose();

    private static string Lines(int count) => string.Concat(Enumerable.Repeat("1.5\n", count));

    private static IEnumerable<double> Steps(Capture capture) =>
        capture.Times.Zip(capture.Times.Skip(1), (one, next) => (next - one).TotalSeconds);

    // Each line is delayed by up to a tenth of the interval.
    private void Play(double interval, double seconds)
    {
        double late = 0;
        for (int i = 0; i < Math.Round(seconds / interval); i++)
        {
            double earlier = late;
            late = 0.1 * interval * _random.NextDouble();
            _stream.Receive(interval + late - earlier, Lines(1));
        }
    }
}
