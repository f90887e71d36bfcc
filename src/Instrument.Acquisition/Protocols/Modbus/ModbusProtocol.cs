using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>
/// A Modbus device whose registers are polled: RTU on a serial port, Modbus TCP on a network, unless the profile says otherwise.
/// </summary>
internal sealed class ModbusProtocol(YamlValue profile) : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys = ["framing", "registers", "modes", "fastest", "conversion"];

    private readonly RegisterMap _map = new(profile);
    private readonly Pacing _pacing = Pacing.Read(profile);
    private readonly string _framing = profile["framing"]?.Choice("auto", "rtu", "tcp") ?? "auto";
    private readonly int _unit = profile["address"]?.Integer(0, 255) ?? 1;

    public byte[] ProbeQuery => new ModbusFrames(_unit, isTcp: false).Request(_map.Marker).ToArray();

    public bool Recognises(ReadOnlySpan<byte> heard) =>
        new ModbusFrames(_unit, isTcp: false).TryFindReply(heard, _map.Marker, out _, out int exception) && exception == 0;

    public string? Validate(DeviceSettings device) => device.Address is < 0 or > 255 || (!IsTcp(device) && device.Address is 0 or > 247)
        ? $"{device.Address} is not a Modbus unit address, which runs from 1 to 247."
        : null;

    public IDeviceConnection Open(DeviceContext context)
    {
        // With Modbus TCP each unit has a connection of its own, so a dead one holds up no other.
        bool isTcp = IsTcp(context.Device);
        ModbusUnit unit = new(context, new ModbusClient(context, context.Connect(isShared: !isTcp), isTcp), _map);
        unit.Synchronise();
        return new Poller(context, _pacing, unit);
    }

    private bool IsTcp(DeviceSettings device) =>
        _framing == "auto" ? CaptureFile.KindBehind(device.Port) == PortKind.Tcp : _framing == "tcp";
}
