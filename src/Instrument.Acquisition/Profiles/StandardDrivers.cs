using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Dataq;
using Instrument.Acquisition.Protocols.Frames;
using Instrument.Acquisition.Protocols.Handheld;
using Instrument.Acquisition.Protocols.Lines;
using Instrument.Acquisition.Protocols.Linux;
using Instrument.Acquisition.Protocols.Modbus;
using Instrument.Acquisition.Protocols.Scpi;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>The protocols that every profile can name.</summary>
internal static class StandardDrivers
{
    public static readonly IReadOnlyList<IDriver> All =
    [
        new Protocol("lines", LineProtocol.Keys, profile => new LineProtocol(profile)),
        new Protocol("scpi", [.. PolledProtocol.Keys, .. SourceProtocol.Keys], SourceProtocol.OrMeter),
        new Protocol("scpi-buffered", BufferedProtocol.Keys, profile => new BufferedProtocol(profile)),
        new Protocol("frames", FrameProtocol.Keys, profile => new FrameProtocol(profile)),
        new Protocol("modbus", ModbusProtocol.Keys, profile => new ModbusProtocol(profile)),
        new Protocol("dataq", DataqProtocol.Keys, profile => new DataqProtocol(profile)),
        new Protocol("iio", SysfsProtocol.IioKeys, profile => new SysfsProtocol(PortKind.Iio, profile)),
        new Protocol("hwmon", SysfsProtocol.HwmonKeys, profile => new SysfsProtocol(PortKind.Hwmon, profile)),
        .. MeterFormat.All.Select(format => new Protocol(format.Name, [], _ => new HandheldProtocol(format))),
    ];

    private sealed record Protocol(string Name, IReadOnlyCollection<string> Keys, Func<YamlValue, IDeviceFactory> Read) : IDriver
    {
        public bool NeedsPort => true;

        public IDeviceFactory Configure(YamlValue profile) => Read(profile);
    }
}
