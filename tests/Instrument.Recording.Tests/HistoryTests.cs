using Instrument.Core;
using Instrument.Core.Time;

namespace Instrument.Recording.Tests;

public sealed class HistoryTests : IDisposable
{
    private const int Readings = 864_000;
    private const int SpikeSlot = 500_003;

    private static readonly DateTimeOffset SpikeTime = TestRecording.At(SpikeSlot).Time;

    private readonly TestRecording _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(30 * 86400)]
    [InlineData(86400)]
    [InlineData(20_000)]
    [InlineData(3600)]
    [InlineData(100)]
    [InlineData(2)]
    public void A_single_spike_shows_at_every_zoom(double seconds)
    {
        RecordADay();

        History history = Read(new Period(SpikeTime.AddSeconds(-seconds / 3), SpikeTime.AddSeconds(seconds * 2 / 3)));

        HistoryPoint spike = Assert.Single(history.Points, point => point.Max == 50);
        Assert.InRange((SpikeTime - spike.Time).TotalSeconds, 0, 2 * seconds / 500);
        Assert.InRange(history.Points.Count(), 1, 500);
    }

    [Fact]
    public void Zoomed_in_far_enough_each_point_is_one_reading()
    {
        _bench.Record(0, 1000);

        History history = Read(new Period(TestRecording.At(10).Time, TestRecording.At(20).Time));

        Assert.Equal(
            Enumerable.Range(10, 10).Select(slot => new HistoryPoint(TestRecording.At(slot).Time, slot, slot, 1, "V")), history.Points);
    }

    [Theory]
    [InlineData(1_000_000)]
    [InlineData(1_000_000_000)]
    public void Every_reading_is_counted_once_even_after_the_raw_ones_have_expired(long maxBytes)
    {
        _bench.Recorder.Retention = new Retention(maxBytes);
        RecordADay();

        History history = Read(default, points: 5000);

        Assert.Equal(Readings, history.Points.Sum(point => point.Count));
        Assert.Equal(50, history.Points.Max(point => point.Max));
    }

    [Theory]
    [InlineData("2026-03-14T09:00:00Z", 0)]
    [InlineData("2026-03-14T10:00+01:00", 0)]
    [InlineData("2026-03-14 09:00:01.5", 1.5)]
    [InlineData("2026-03-14", -9 * 3600)]
    [InlineData("2h", -7200)]
    [InlineData("-90s", -90)]
    public void Times_are_iso_8601_or_a_time_ago(string text, double secondsFromNow) =>
        Assert.Equal(TestRecording.Start.AddSeconds(secondsFromNow), Period.Parse(text, null, TestRecording.Start).From);

    [Theory]
    [InlineData("01/02/2026", null)]
    [InlineData("2026", null)]
    [InlineData("1h", "2h")]
    public void An_ambiguous_time_or_a_backward_period_is_refused(string from, string? to) =>
        Assert.Contains(from, Assert.Throws<InputException>(() => Period.Parse(from, to, TestRecording.Start)).Message);

    private void RecordADay()
    {
        for (int slot = 0; slot < Readings; slot += 500)
        {
            _bench.Recorder.Add(
                TestRecording.Volts,
                TestRecording.At(slot),
                [.. Enumerable.Range(slot, 500).Select(i => i == SpikeSlot ? 50 : Math.Sin(i))]);
        }

        _bench.Recorder.Flush();
    }

    private History Read(Period period, int points = 500)
    {
        using RecordingReader reader = _bench.Open();
        return History.Read(reader, "vref", period, points, TestRecording.Start);
    }
}
