using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Simulators.Wires;
using Serilog;

namespace Instrument.Acquisition.Tests.Transports;

[Trait("Category", "Slow")]
public class BusTests
{
    private static readonly Profile Meter = Simulated.Profile("hp-3478a");

    [Theory]
    [InlineData("waveshare-modbus-8ch", 8)]
    [InlineData("hp-3478a", 1)]
    [InlineData("keysight-34401a", 1)]
    public async Task Devices_on_one_bus_each_get_their_own_readings_though_one_is_dead_and_a_reply_is_late(string profile, int channels)
    {
        string[] signals = [.. Enumerable.Repeat("mean=1", channels), .. Enumerable.Repeat("mean=2", channels)];
        using Simulated bus = new(Simulated.Profile(profile),
            Simulated.Playing(signals) with { Addresses = [5, 6], Faults = ["late at=8 for=0.4s", "unplug at=20 for=0.2s"] });
        using Capture log = new();
        DeviceRunner runner = new(new(TimeProvider.System), new LoggerConfiguration().WriteTo.Sink(log).CreateLogger());
        DeviceDefinition device = bus.Device with { Timeout = 0.25, Trace = false };
        using Capture five = new(runner, device with { Name = "five", Address = 5 });
        using Capture six = new(runner, device with { Name = "six", Address = 6 });
        using Capture absent = new(runner, device with { Name = "absent", Address = 7 });

        await log.Until(() => five.Count >= 20 && six.Count >= 20);

        Assert.Equal([1], five.Values.Distinct());
        Assert.Equal([2], six.Values.Distinct());
        Assert.Equal(0, absent.Count);
        await absent.State(DeviceState.Silent);
    }

    [Fact]
    public async Task A_device_that_waited_for_the_bus_during_a_replug_does_not_lock_the_others_out()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using PtyWire wire = new(folder["port"]);
        Buses buses = new(new PortFinder());
        Bus before = Join(buses, wire.Port);
        Bus? waiter = null;
        Thread waiting = new(() => Record.Exception(() => waiter = Join(buses, wire.Port)));
        using (before.TakeTurn())
        {
            waiting.Start();
            await Wait.Until(() => before.Waiting == 1);
            wire.Unplug();
            wire.Plug();
            before.Close();
        }

        waiting.Join();
        Bus after = Join(buses, wire.Port);

        Assert.Same(after, waiter ?? Join(buses, wire.Port));
        after.Close();
    }

    [Fact]
    public void Two_names_of_one_port_share_a_bus_whichever_opens_it()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using PtyWire wire = new(folder["port"]);
        File.CreateSymbolicLink(folder["alias"], wire.Port);
        Buses buses = new(new PortFinder());
        Bus first = Join(buses, wire.Port);
        first.Leave();

        Bus second = Join(buses, folder["alias"]);

        Assert.Same(first, second);
        Assert.Same(first, Join(buses, wire.Port));
        Assert.Equal(folder["alias"], second.Path);
        second.Close();
    }

    [Fact]
    public async Task A_usbtmc_device_is_read_only_after_a_query()
    {
        using Simulated simulated = new(Simulated.Profile("keysight-34461a"), Simulated.Playing("mean=3"), link: "usbtmc0");
        using Capture capture = new(simulated.Device);

        await capture.Until(() => capture.Count >= 10);

        Assert.Equal([3], capture.Values.Distinct());
        Assert.StartsWith("Keysight Technologies,34461A", capture.All<DeviceInfo>()[0].Identity, StringComparison.Ordinal);
    }

    private static Bus Join(Buses buses, string port) =>
        buses.Join(new PortRequest(PortAddress.Parse(port, "test"), Meter.Serial) { IsShared = true }, default);
}
