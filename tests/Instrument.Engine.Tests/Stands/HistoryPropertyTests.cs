using Instrument.Core.Readings;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Recording;
using Instrument.Reports.Measurements;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

/// <summary>Plays random histories. Each instrument, item and rate reads its own number, so that any mixture shows.</summary>
public class HistoryPropertyTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    [Trait("Category", "Slow")]
    public void No_result_mixes_two_measurands_or_rates_and_every_reading_is_counted(int seed)
    {
        using Timeline history = new(new Random(seed));
        for (int step = 0; step < 40; step++)
        {
            history.Happen();
            history.Read();
        }

        history.CheckRecording();
    }

    [Fact]
    public void Another_instrument_after_a_restart_ends_the_run_and_the_null()
    {
        using TestStand stand = new(OneChannel());
        stand.Send(Noise(300));
        stand.Null();
        stand.Send(Noise(300));
        stand.Identity = "Another";
        stand.Restart(OneChannel(), 5);
        stand.Send(Noise(100));

        Assert.Equal((100, null), (stand.Result.Run.N, stand.Result.Zero));
        Assert.Contains("another instrument", stand.Events("reset").Single().Text);
    }

    [Fact]
    public void A_report_puts_each_item_under_its_own_name()
    {
        using TestStand stand = new($"deviceUnderTest: SN-1\n{OneChannel()}");
        stand.Send(Noise(300, mean: 1));
        stand.Apply($"deviceUnderTest: SN-2\n{OneChannel()}");
        stand.Send(Noise(200, mean: 2));
        stand.Stop();
        stand.Stand.Flush(last: true);

        Report report = new RecordingReport(stand.Data, new()).Gather([("v", default)]);

        Assert.Equal(
            [("SN-1", 1, 300), ("SN-2", 2, 200)],
            report.Channels.Select(
                part => (part.Stand.Details!.DeviceUnderTest, Math.Round(part.Result.Mean!.Value, 2), part.Slots!.Value)));
    }

    private sealed class Timeline(Random random) : IDisposable
    {
        private readonly TestStand _stand = new(Yaml(0, 1, 4096));
        private readonly List<string> _log = [];
        private int _item;
        private int _meter;
        private int _gain = 1;
        private int _window = 4096;
        private double _level = 100;
        private long _sent;
        private long _lost;

        public void Happen()
        {
            (string Name, Action Do)[] happenings =
            [
                ("outage", Outage),
                ("rate", () => Changed(() => _stand.Device.Become(interval: _stand.Interval = _stand.Interval == 0.1 ? 0.25 : 0.1))),
                ("swap", () => Changed(() => _stand.Device.Become(identity: _stand.Identity = $"meter {++_meter}"))),
                ("item", () => Changed(() => _stand.Apply(Yaml(++_item, _gain, _window)))),
                ("scale", () => Replaced(() => _stand.Apply(Yaml(_item, _gain = 3 - _gain, _window)))),
                ("window", () => Replaced(() => _stand.Apply(Yaml(_item, _gain, _window = 6144 - _window)))),
                ("reset", () => _stand.Reset()),
                ("null", () => _stand.Change(state => state.SetNull(state.Channel("v"), new(random.Next(50), 0.1, 9, 10, state.Time.UtcNow)))),
                ("clear", () => _stand.Change(state => state.ClearNull("v"))),
                ("restart", Restart),
                ("swap while down", () => Changed(() => Down(() => _stand.Identity = $"meter {++_meter}"))),
                ("rate while down", () => Changed(() => Down(() => _stand.Interval = _stand.Interval == 0.1 ? 0.25 : 0.1))),
                ("item while down", () => Changed(() => Down(() => _item++))),
            ];
            (string name, Action happen) = happenings[_log.Count == 0 ? 0 : random.Next(happenings.Length)];
            _log.Add(name);
            happen();
        }

        public void Read()
        {
            int count = random.Next(5, 60);
            _stand.Send(Noise(count, _level, spread: 1e-4, seed: random.Next()));
            _stand.Stand.Analyze(all: true);
            _stand.Step();
            _sent += count;
            ChannelSnapshot channel = _stand.Result;
            double expected = (_gain * _level) - (channel.Zero?.Value ?? 0);
            Check(channel, expected);
            Check(_stand.Snapshot.Channels[1], 2 * expected);
            Assert.Equal((_sent, _lost), (channel.Received, channel.Lost));
        }

        /// <summary>Every part that the recording is cut into is of one level too.</summary>
        public void CheckRecording()
        {
            _stand.Stop();
            _stand.Stand.Flush(last: true);
            using RecordingReader recording = new(_stand.Data);
            foreach (RecordedPart part in RecordedPart.Find(recording, "v", default))
            {
                Extremes range = Extremes.Of(RecordedChannel.Read(recording, "v", part.Period)!.Readings.Span);
                Assert.True(range.Max - range.Min < 0.01, $"{range} in {part} after {string.Join(", ", _log)}");
            }
        }

        public void Dispose() => _stand.Dispose();

        private static string Yaml(int item, int gain, int window) =>
            $"deviceUnderTest: SN-{item}\nderived: {{ twice: 2 * v }}\n{OneChannel($"clean: none, window: {window}, scale: {{ gain: {gain} }}")}";

        private void Check(ChannelSnapshot channel, double expected)
        {
            foreach (MeasurementResult view in new[] { channel.Window, channel.Run })
            {
                string history = $"{channel.Name} is {view.Mean} ± {view.TypeA.S}, not {expected}, after {string.Join(", ", _log)}";
                Assert.True(Math.Abs(view.Mean!.Value - expected) < 0.01 && view.TypeA.S < 0.01, history);
                Assert.Equal(_stand.Interval, view.SampleInterval);
            }
        }

        private void Outage()
        {
            _stand.Send(Noise(5, _level, spread: 1e-4));
            int slots = random.Next(1, 500);
            _stand.Device.Lose(slots);
            _stand.Step(slots * _stand.Interval);
            (_sent, _lost) = (_sent + 5, _lost + slots);
        }

        private void Changed(Action change)
        {
            change();
            _level += 100;
        }

        private void Replaced(Action change)
        {
            change();
            (_sent, _lost) = (0, 0);
        }

        private void Down(Action change)
        {
            change();
            Restart();
        }

        private void Restart() =>
            Replaced(() => _stand.Restart(Yaml(_item, _gain, _window), random.Next(1, 100), cleanly: random.Next(2) == 0));
    }
}
