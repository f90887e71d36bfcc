using Instrument.Acquisition.Protocols.Polling;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>A Modbus device whose registers are polled: RTU on a serial port, Modbus TCP on a network, unless the profile says otherwise.</summary>
internal sealed class ModbusProtocol(YamlValue profile) : IProtocol
{
    public static readonly IReadOnlyCollection<string> Keys = ["framing", "registers", "modes", "fastest", "conversion"];

    private readonly RegisterMap _map = new(profile);
    private readonly Pacing _pacing = Pacing.Read(profile);
    private readonly string _framing = profile["framing"]?.Choice("auto", "rtu", "tcp") ?? "auto";
    private readonly int _unit = profile["address"]?.Integer(0, 255) ?? 1;

    public byte[] Greeting => new ModbusFrames(_unit, isTcp: false).Request(_map.Marker).ToArray();

    public bool Recognises(ReadOnlySpan<byte> heard) =>
        new ModbusFrames(_unit, isTcp: false).TryFindReply(heard, _map.Marker, out _, out int exception) && exception == 0;

    public string? Objection(DeviceDefinition device) => device.Address is < 0 or > 255 || (!IsTcp(device) && device.Address is 0 or > 247)
        ? $"{device.Address} is not a Modbus unit address, which runs from 1 to 247."
        : null;

    public void Run(Session session)
    {
        // With Modbus TCP each unit has a connection of its own, so a dead one holds up no other.
        bool isTcp = IsTcp(session.Device);
        ModbusUnit unit = new(session, new ModbusClient(session, session.Connect(isShared: !isTcp), isTcp), _map);
        unit.Synchronise();
        new Poller(session, _pacing, unit).Run();
    }

    private bool IsTcp(DeviceDefinition device) => _framing == "auto" ? PortName.IsNetwork(device.Port) : _framing == "tcp";
}
