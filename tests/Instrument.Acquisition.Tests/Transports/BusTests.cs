using Instrument.Acquisition.Events;
using Instrument.Acquisition.Tests.Harness;
using Serilog.Core;

namespace Instrument.Acquisition.Tests.Transports;

public class BusTests
{
    [Theory]
    [InlineData("waveshare-modbus-8ch", 8)]
    [InlineData("hp-3478a", 1)]
    [InlineData("keysight-34401a", 1)]
    public async Task Devices_on_one_bus_each_get_their_own_readings_though_one_is_dead_and_a_reply_is_late(string profile, int channels)
    {
        string[] signals = [.. Enumerable.Repeat("mean=1", channels), .. Enumerable.Repeat("mean=2", channels)];
        using Simulated bus = new(Simulated.Profile(profile), Simulated.Playing(signals) with { Addresses = [5, 6], Faults = ["late at=8 for=0.4s", "unplug at=20 for=0.2s"] });
        Bench bench = new(TimeProvider.System, Logger.None);
        DeviceDefinition device = bus.Device with { Timeout = 0.25 };
        using Capture five = new(bench, device with { Address = 5 });
        using Capture six = new(bench, device with { Address = 6 });
        using Capture absent = new(bench, device with { Address = 7 });

        await five.Until(() => five.Count >= 20 && six.Count >= 20);

        Assert.Equal([1], five.Values.Distinct());
        Assert.Equal([2], six.Values.Distinct());
        Assert.Equal(0, absent.Count);
        await absent.State(DeviceState.Silent);
    }

    [Fact]
    public async Task A_usbtmc_device_is_read_only_after_a_query()
    {
        using Simulated simulated = new(Simulated.Profile("keysight-34461a"), Simulated.Playing("mean=3"), link: "usbtmc0");
        using Capture capture = new(simulated.Device);

        await capture.Until(() => capture.Count >= 10);

        Assert.Equal([3], capture.Values.Distinct());
        Assert.StartsWith("Keysight Technologies,34461A", capture.All<Description>()[0].Identity, StringComparison.Ordinal);
    }
}
