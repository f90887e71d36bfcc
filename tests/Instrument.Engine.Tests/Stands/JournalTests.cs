using Instrument.Recording;

namespace Instrument.Engine.Tests.Stands;

public class JournalTests
{
    [Fact]
    public void An_alarm_raised_between_two_microseconds_equals_its_recorded_copy()
    {
        using TestStand stand = new(TestStand.OneChannel("limits: { high: 1 }"));
        stand.Clock.Steady.Advance(TimeSpan.FromTicks(3));
        stand.Send(TestStand.Noise(100));
        using RecordingReader recording = new(stand.Data);

        Assert.Contains(stand.Events("alarm").Single(), recording.Events(default));
    }
}
