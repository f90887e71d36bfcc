using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Transports;

public sealed class PortTests : IDisposable
{
    private readonly TempFolder _root = new();
    private readonly PortFinder _finder;

    public PortTests()
    {
        Outside.RequireLinux();
        _finder = new PortFinder(_root["sys"], Directory.CreateDirectory(_root["dev"]).FullName);
    }

    [Fact]
    public void Ports_are_listed_with_their_usb_identities_and_likely_profiles()
    {
        Plug("tty", "ttyACM0", "2341:0043", "A1");
        Plug("usbmisc", "usbtmc0", "2a8d:1301", "MY1");
        Plug("usbmisc", "hiddev0", "046d:c52b", "X");
        Directory.CreateDirectory(_root["sys/class/tty/tty1"]);

        IReadOnlyList<PortInfo> ports = _finder.List();

        Assert.Equal([(_root["dev/ttyACM0"], "usb:2341:0043:A1"), (_root["dev/usbtmc0"], "usb:2a8d:1301:MY1")],
            ports.Select(port => (port.Path, port.Usb!.PortName)));
        Assert.Equal([["arduino-lines", "arduino-binary"], ["keysight-34461a"]], ports.Select(ProfileCatalog.LikelyFor));
    }

    [Fact]
    public void Twin_adapters_must_be_told_apart_by_their_serial_numbers()
    {
        Plug("tty", "ttyUSB0", "0403:6001", "A");
        Plug("tty", "ttyUSB1", "0403:6001", "B");

        Assert.Equal(_root["dev/ttyUSB1"], _finder.Resolve(PortAddress.Parse("usb:0403:6001:B", "test")).Text);
        Assert.Contains("usb:0403:6001:A",
            Assert.Throws<DeviceException>(() => _finder.Resolve(PortAddress.Parse("usb:0403:6001", "test")).Text).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_usb_name_finds_the_device_again_under_a_new_path()
    {
        using Simulated after = new(Simulated.Profile("arduino-lines"), Simulated.Playing("mean=2"));
        Simulated before = new(Simulated.Profile("arduino-lines"), Simulated.Playing("mean=1"));
        Plug("tty", "ttyACM0", "2341:0043", "A1", before.Port);
        using Capture capture = new(before.Device with { Port = "usb:2341:0043" }, ports: _finder);
        await capture.Until(() => capture.Count > 0);

        before.Dispose();
        File.Delete(_root["sys/class/tty/ttyACM0"]);
        Plug("tty", "ttyACM1", "2341:0043", "A1", after.Port);

        await capture.Until(() => capture.Values[^1] == 2);
        Assert.Contains(capture.All<Gap>(), gap => gap.Cause == GapCause.Disconnected);
    }

    [Theory]
    [InlineData("tcp://host")]
    [InlineData("tcp:5025")]
    [InlineData("http://host:80")]
    [InlineData("usb:403:6001")]
    [InlineData("")]
    public void A_malformed_port_name_is_wrong_input(string port) =>
        Assert.StartsWith(
            "--port:", Assert.Throws<InputException>(() => PortAddress.Parse(port, "--port")).Message, StringComparison.Ordinal);

    public void Dispose() => _root.Dispose();

    // As the kernel lays it out: the class entry links into the device tree, and its 'device' links up to the USB interface.
    private void Plug(string kind, string name, string id, string serial, string? port = null)
    {
        string usb = $"sys/devices/usb1/{name}";
        Directory.CreateDirectory(_root[$"{usb}/interface/{kind}/{name}"]);
        Directory.CreateDirectory(_root[$"sys/class/{kind}"]);
        _root.Write($"{usb}/idVendor", id[..4] + "\n");
        _root.Write($"{usb}/idProduct", id[5..] + "\n");
        _root.Write($"{usb}/serial", serial + "\n");
        File.CreateSymbolicLink(_root[$"{usb}/interface/{kind}/{name}/device"], "../../../interface");
        File.CreateSymbolicLink(_root[$"dev/{name}"], port ?? _root["nothing"]);
        File.CreateSymbolicLink(_root[$"sys/class/{kind}/{name}"], $"../../devices/usb1/{name}/interface/{kind}/{name}");
    }
}
