using Instrument.Recording;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Stands;

public class WriteIntervalTests
{
    /// <summary>The stand is stepped at the pace of its disk thread. What another reader of the file sees is what a crash would leave.</summary>
    [Theory]
    [InlineData("", 1, 100)]
    [InlineData("recording: { writeInterval: 9s }", 9, 4)]
    public void A_crash_would_lose_no_more_than_the_time_between_writes(string keys, double maxLostSeconds, int maxWrites)
    {
        using TestStand test = new($"{keys}\n{OneChannel("window: 16")}");
        int perStep = (int)Math.Round(Recorder.FlushInterval.TotalSeconds / test.Interval);
        HashSet<int> lengths = [];
        for (int step = 1; step <= 100; step++)
        {
            test.Send(Noise(perStep, seed: step));
            int recorded = File.Exists(Path.Combine(test.Data, "recording.sqlite")) ? test.Recorded()?.Readings.Length ?? 0 : 0;
            Assert.InRange((((step + 1) * perStep) - recorded) * test.Interval, 0, maxLostSeconds + 1e-9);
            lengths.Add(recorded);
        }

        Assert.InRange(lengths.Count, 2, maxWrites);
        test.Restart(OneChannel(), downSeconds: 0);
        Assert.Equal(100 * perStep, test.Recorded().Readings.Length);
    }
}
