using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;

namespace Instrument.Recording.Tests;

public sealed class RecorderTests : IDisposable
{
    private readonly TestRecording _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Readings_come_back_in_their_slots_while_the_recorder_is_still_open()
    {
        _bench.Record(0, 3);
        _bench.Record(3, 20_000);
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(20_005), [1.5, double.PositiveInfinity, 2.5]);
        _bench.Recorder.Flush();

        RecordedChannel read = _bench.Read();

        Assert.Equal([.. TestRecording.Ramp(0, 20_003), double.NaN, double.NaN, 1.5, double.NaN, 2.5], read.Readings.ToArray());
        Assert.Equal(
            (TestRecording.Volts, 0.1, TestRecording.Start, TestRecording.Start.AddSeconds(2000.7), 1),
            (read.Series, read.Interval, read.Start, read.End, read.Holes.Overloads));
    }

    [Fact]
    public void A_period_includes_its_start_and_not_its_end()
    {
        _bench.Record(0, 100);

        Assert.Equal(
            TestRecording.Ramp(10, 20),
            _bench.Read(new Period(TestRecording.Start.AddSeconds(1), TestRecording.Start.AddSeconds(3))).Readings.ToArray());
        Assert.Equal(
            TestRecording.Ramp(11, 20),
            _bench.Read(new Period(TestRecording.Start.AddSeconds(1.01), TestRecording.Start.AddSeconds(3.01))).Readings.ToArray());
        Assert.Null(_bench.Read(new Period(TestRecording.Start.AddSeconds(1.01), TestRecording.Start.AddSeconds(1.09))));
    }

    [Fact]
    public void A_slow_channel_flushed_after_every_reading_still_gets_long_blocks()
    {
        for (int slot = 0; slot < 1024; slot++)
        {
            _bench.Record(slot, 1);
        }

        using RecordingReader reader = _bench.Open();
        Assert.Equal([490, 490, 44], reader.Blocks("vref", default).Select(block => block.Count));
        Assert.Equal(TestRecording.Ramp(0, 1024), _bench.Read().Readings.ToArray());
    }

    [Fact]
    public void Readings_at_uneven_times_keep_their_times()
    {
        int[] seconds = [0, 1, 2, 7, 8, 30];
        foreach ((int slot, int second) in seconds.Index())
        {
            _bench.Recorder.Add(TestRecording.Volts, new SlotPosition(1, slot, TestRecording.Start.AddSeconds(second), null), [slot]);
            _bench.Recorder.Flush();
        }

        using RecordingReader reader = _bench.Open();
        Assert.Equal(
            seconds.Select(second => UnixTime.Microseconds(TestRecording.Start.AddSeconds(second))),
            reader.Blocks("vref", default).SelectMany(block => Enumerable.Range(0, block.Count).Select(block.TimeOf)));
    }

    [Fact]
    public void Downtime_between_two_starts_is_as_many_holes_as_it_was_long()
    {
        _bench.Record(0, 10);
        _bench.Recorder.Add(TestRecording.Volts, new SlotPosition(2, 0, TestRecording.Start.AddSeconds(1.5), 0.1), [99]);
        _bench.Recorder.Flush();

        Assert.Equal([.. TestRecording.Ramp(0, 10), .. Enumerable.Repeat(double.NaN, 5), 99], _bench.Read().Readings.ToArray());
    }

    [Fact]
    public void Readings_of_two_scalings_are_never_analysed_as_one()
    {
        _bench.Record(0, 10);
        _bench.Recorder.Add(TestRecording.Volts with { Fingerprint = "b" }, TestRecording.At(10), [1000]);
        _bench.Recorder.Flush();

        Assert.Contains("2026-03-14T09:00:01.000000Z", Assert.Throws<InputException>(() => _bench.Read()).Message);
    }

    [Fact]
    public void The_settings_of_a_period_are_those_in_force_and_a_repeat_is_not_stored()
    {
        foreach ((int minute, string text) in new[] { (0, "one"), (1, "two"), (2, "two"), (3, "three"), (9, "four") })
        {
            _bench.Recorder.Add(new StoredSetting(TestRecording.Start.AddMinutes(minute), "stand", "", text));
            _bench.Recorder.Flush();
        }

        using RecordingReader reader = _bench.Open();
        Assert.Equal(
            ["two", "three"],
            reader.Settings(new Period(TestRecording.Start.AddMinutes(1.5), TestRecording.Start.AddMinutes(5)))
                .Select(setting => setting.Content));
    }

    [Fact]
    public void A_channels_events_include_its_devices_and_the_stands_and_text_stays_text()
    {
        StandEvent[] events =
        [
            new(TestRecording.Start, EventKind.Note, "'); DROP TABLE events; --"),
            new(TestRecording.Start.AddSeconds(1), EventKind.Gap, "lost", Device: "dmm", Count: 7),
            new(TestRecording.Start.AddSeconds(2), EventKind.Reset, "reset", "vref"),
            new(TestRecording.Start.AddSeconds(3), EventKind.Reset, "reset", "load", "dmm"),
            new(TestRecording.Start.AddSeconds(4), EventKind.Gap, "lost", Device: "other"),
        ];
        Array.ForEach(events, _bench.Recorder.Add);
        _bench.Record(0, 1);

        using RecordingReader reader = _bench.Open();
        Assert.Equal(events[..3], reader.Events(default, "vref"));
        Assert.Equal(events[3..], reader.Events(default, limit: 2));
    }

    [Fact]
    public void A_second_recorder_on_the_folder_is_refused() =>
        Assert.Contains("another service", Assert.Throws<InputException>(() => new TestRecording(_bench.Folder)).Message);
}
