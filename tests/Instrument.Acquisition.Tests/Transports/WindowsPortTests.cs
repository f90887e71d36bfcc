using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Tests.Transports;

public sealed class WindowsPortTests
{
    private readonly FakeRegistry _registry = new();

    [Theory]
    [InlineData(@"USB\VID_2341&PID_0043\75833353035351A0", "usb:2341:0043:75833353035351A0")]
    [InlineData(@"USB\VID_1A86&PID_7523\5&2c705bfe&0&2", "usb:1a86:7523")]
    [InlineData(@"USB\Vid_10c4&Pid_ea60\0001", "usb:10c4:ea60:0001")]
    [InlineData(@"FTDIBUS\VID_0403+PID_6001+A50285BIA\0000", "usb:0403:6001:A50285BI")]
    [InlineData(@"FTDIBUS\VID_0403+PID_6010+FT12B\0000", "usb:0403:6010:FT12")]
    [InlineData(@"FTDIBUS\VID_0403+PID_6010+6&9358ac4&0&2&2\0000", "usb:0403:6010")]
    [InlineData(@"USB\VID_2E8A&PID_000A&MI_00\6&1a2b3c&1&0000", "usb:2e8a:000a:E660")]
    [InlineData(@"USB\VID_2E8A&PID_000A&MI_00\6&ffff&0&0000", "usb:2e8a:000a")]
    [InlineData(@"ACPI\PNP0501\1", null)]
    public void A_port_has_the_name_that_it_has_on_Linux(string device, string? expected)
    {
        _registry[@"Enum\USB\VID_2E8A&PID_000A\E659\ParentIdPrefix"] = "6&1a2b3c&10";
        _registry[@"Enum\USB\VID_2E8A&PID_000A\E660\ParentIdPrefix"] = "6&1a2b3c&1";
        Install(device, "COM3", attachedAs: 0);

        Assert.Equal(expected, new WindowsPorts(_registry).Identify(["COM3"]).Single().Usb?.PortName);
    }

    [Fact]
    public void A_device_that_once_had_the_port_does_not_name_it()
    {
        Install(@"USB\VID_1111&PID_0001\GONE", "COM10", attachedAs: null);
        Install(@"USB\VID_1111&PID_0001\ALSO", "COM2", attachedAs: null);
        Install(@"USB\VID_2222&PID_0002\FIRST", "COM9", attachedAs: 0);
        Install(@"USB\VID_2222&PID_0002\HERE", "COM10", attachedAs: 1);
        _registry[@"Enum\USB\VID_2222&PID_0002\HERE\FriendlyName"] = "Arduino Uno (COM10)";

        Assert.Equal(
            [new("COM2", null), new("COM9", new("2222:0002", "FIRST", "USB Serial Device")), new("COM10", new("2222:0002", "HERE", "Arduino Uno"))],
            new WindowsPorts(_registry).Identify(["COM10", "COM2", "COM9", "COM2"]));
    }

    private void Install(string device, string port, int? attachedAs)
    {
        _registry[$@"Enum\{device}\Device Parameters\PortName"] = port;
        _registry[$@"Enum\{device}\DeviceDesc"] = "@usbser.inf,%usbserial.devicedesc%;USB Serial Device";
        _registry[$@"Enum\{device}\Service"] = "usbser";
        if (attachedAs is not null)
        {
            _registry[$@"Services\usbser\Enum\{attachedAs}"] = device.ToUpperInvariant();
        }
    }

    private sealed class FakeRegistry() : Dictionary<string, string>(StringComparer.OrdinalIgnoreCase), IRegistry
    {
        public string[] Subkeys(string key) =>
        [
            .. Keys.Where(path => path.StartsWith(key + '\\', StringComparison.OrdinalIgnoreCase))
                .Select(path => path[(key.Length + 1)..].Split('\\')).Where(names => names.Length > 1).Select(names => names[0]).Distinct(),
        ];

        public string? Text(string key, string name) => this.GetValueOrDefault($@"{key}\{name}");
    }
}
