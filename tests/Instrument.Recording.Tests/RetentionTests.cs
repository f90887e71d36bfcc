namespace Instrument.Recording.Tests;

public sealed class RetentionTests : IDisposable
{
    private readonly TestRecording _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void At_the_size_limit_the_oldest_readings_go_and_results_stay()
    {
        _bench.Recorder.Retention = new Retention(MaxBytes: 1_000_000);
        for (int block = 0; block < 500; block++)
        {
            _bench.Recorder.Add(Result(TestRecording.At(block * 1000).Time));
            _bench.Record(block * 1000, 1000);
        }

        double[] kept = _bench.Read().Readings.ToArray();
        using RecordingReader reader = _bench.Open();
        Assert.InRange(kept.Length, 60_000, 125_000);
        Assert.Equal(TestRecording.Ramp(500_000 - kept.Length, kept.Length), kept);
        Assert.Equal(500, reader.Results("vref", default).Count);
        Assert.InRange(new FileInfo(_bench.File).Length, 0, 1_100_000);
        Assert.Contains("reached its limit", Assert.Single(_bench.Events).Text);
    }

    [Fact]
    public void Results_never_crowd_out_every_reading()
    {
        _bench.Recorder.Retention = new Retention(MaxBytes: 1_000_000);
        for (int block = 0; block < 300; block++)
        {
            Enumerable.Range(0, 100).ToList().ForEach(i => _bench.Recorder.Add(Result(TestRecording.At((block * 300) + i).Time)));
            _bench.Record(block * 300, 300);
        }

        Assert.InRange(_bench.Read().Readings.Length, 25_000, 90_000);
    }

    [Fact]
    public void Readings_and_results_each_go_at_their_own_age()
    {
        _bench.Recorder.Retention = new Retention(KeepReadings: TimeSpan.FromDays(2), KeepResults: TimeSpan.FromDays(5));
        for (int day = 0; day < 10; day++)
        {
            _bench.Clock.SetUtcNow(TestRecording.Start.AddDays(day).AddHours(1));
            _bench.Recorder.Add(Result(TestRecording.Start.AddDays(day)));
            _bench.Record(day, 1, interval: 86400);
        }

        using RecordingReader reader = _bench.Open();
        Assert.Equal([8, 9], _bench.Read().Readings.ToArray());
        Assert.Equal([5, 6, 7, 8, 9], reader.Results("vref", default).Select(result => (result.Time - TestRecording.Start).TotalDays));
    }

    [Fact]
    public void A_slow_channel_whose_last_row_has_expired_does_not_overwrite_another_s()
    {
        _bench.Recorder.Retention = new Retention(KeepReadings: TimeSpan.FromSeconds(5));
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(0, 0.001), TestRecording.Ramp(0, 300));
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(9000, 0.001), TestRecording.Ramp(9000, 300));
        _bench.Recorder.Add(TestRecording.Amps, TestRecording.At(0, 10), [1]);
        _bench.Clock.Advance(TimeSpan.FromSeconds(9.5));
        _bench.Recorder.Flush();

        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(9300, 0.001), TestRecording.Ramp(9300, 300));
        _bench.Recorder.Add(TestRecording.Amps, TestRecording.At(1, 10), [2]);
        _bench.Recorder.Flush();

        Assert.Equal(TestRecording.Ramp(9000, 600), _bench.Read().Readings.ToArray());
    }

    [Fact]
    public void A_clock_that_jumps_ahead_by_years_deletes_nothing()
    {
        using TempFolder folder = new();
        SteppedClock clock = new(_bench.Clock);
        using Recorder recorder = new(folder.Path, clock, _ => { }) { Retention = new Retention(KeepReadings: TimeSpan.FromDays(2)) };
        recorder.Add(TestRecording.Volts, TestRecording.At(0), TestRecording.Ramp(0, 300));
        clock.Step = TimeSpan.FromDays(4000);
        recorder.Flush();

        using RecordingReader reader = new(folder.Path);
        Assert.Equal(300, RecordedChannel.Read(reader, "vref", default)?.Readings.Length);
    }

    private static StoredResult Result(DateTimeOffset time) => new(time, TestRecording.Volts, 10, 1.5, 0.1, 8.2, 0.07, 100, 1.4, 0.02, "");

    private sealed class SteppedClock(TimeProvider steady) : TimeProvider
    {
        public TimeSpan Step { get; set; }

        public override DateTimeOffset GetUtcNow() => steady.GetUtcNow() + Step;
    }
}
