using Instrument.Acquisition.Devices;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Results;
using Instrument.Server.Notifications;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Notifications;

public class AlarmDigestTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 14, 9, 0, 0, TimeSpan.Zero);

    private static readonly StandDefinition Definition =
        StandFile.Parse("{ name: bench, devices: [{ name: dmm, profile: simulator }] }", "stand.yaml", Served.Drivers);

    private readonly AlarmDigest _digest = new();

    [Fact]
    public void A_failed_device_is_one_message_for_all_its_channels_and_one_when_it_returns()
    {
        Alarm[] stale = [.. Enumerable.Range(1, 20).Select(number => new Alarm(AlarmKind.Stale, "Old.", Start, $"ch{number}", null))];

        Notice[] told = [.. At(0, DeviceState.Disconnected, stale[..3]), .. At(2, DeviceState.Disconnected, stale), .. At(9, DeviceState.Disconnected, stale)];

        Assert.StartsWith("ALARM bench: dmm: Unplugged. No readings on ch1, ch2", Assert.Single(told).Text);
        Assert.Equal(("dmm", "cleared"), At(10, DeviceState.Running).Select(notice => (notice.Device, notice.State)).Single());
    }

    [Fact]
    public void An_alarm_that_flaps_for_an_hour_is_summed_up_and_ends_with_the_truth()
    {
        List<Notice> told = [];
        for (int second = 0; second < 3600 + 100; second++)
        {
            Alarm value = new(AlarmKind.Value, "Too high.", Start.AddSeconds(second / 10 * 10), "ch1", null);
            told.AddRange(At(second, DeviceState.Running, second < 3600 && second % 10 < 5 ? [value] : []));
        }

        Assert.Equal(["raised", "cleared", "raised"], told.Take(3).Select(notice => notice.State));
        Assert.InRange(told.Count, 3 + 5, 3 + 12);
        Assert.Contains(told, notice => notice.Text.Contains("It changed 120 times", StringComparison.Ordinal));
        Assert.Equal("cleared", told[^1].State);
    }

    private List<Notice> At(double seconds, DeviceState state, params Alarm[] alarms)
    {
        ChannelSnapshot[] channels = [.. Enumerable.Range(1, 20).Select(number => new MeasurementResult($"ch{number}", null, new()))
            .Select(result => new ChannelSnapshot(result, result)
            {
                Definition = new(result.Name),
                Device = "dmm",
                Devices = ["dmm"],
                Slots = new(default, null, new()),
            })];
        DateTimeOffset now = Start.AddSeconds(seconds);
        return _digest.Take(new(Definition, now, channels, [new(Definition.Devices[0], null, state, "Unplugged.")], alarms), now);
    }
}
