using Instrument.Cli.Loading;
using Instrument.Cli.Stands;
using Instrument.Engine.Definitions;

namespace Instrument.EndToEnd.Tests;

public sealed class StarterStandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_known_instrument_becomes_a_device_under_its_lasting_name_and_an_unknown_port_a_comment()
    {
        string text = StarterStand.For(
            [new("/dev/ttyS0", null), new("/dev/ttyUSB0", new("0403:6001", null, "FTDI")),
                new("/dev/ttyACM0", new("2341:0043", "A1", "Uno\n  - profile: simulator"))]);
        DeviceEntry device = Assert.Single(StandLoader.Load(_folder.Write("stand.yaml", text)).Stand.Devices);
        Assert.Equal("usb:2341:0043:A1", device.Device.Port);
        Assert.Contains("instrument probe /dev/ttyS0", text);
    }

    [Fact]
    public void Without_a_known_instrument_the_file_runs_a_simulator()
    {
        StandDefinition stand = StandLoader.Load(_folder.Write("stand.yaml", StarterStand.For([]))).Stand;
        Assert.Equal("trial", Assert.Single(Assert.Single(stand.Devices).Channels).Name);
    }

    public void Dispose() => _folder.Dispose();
}
