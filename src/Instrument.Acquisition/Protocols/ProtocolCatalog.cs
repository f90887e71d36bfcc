using Instrument.Acquisition.Protocols.Dataq;
using Instrument.Acquisition.Protocols.Frames;
using Instrument.Acquisition.Protocols.Handheld;
using Instrument.Acquisition.Protocols.Lines;
using Instrument.Acquisition.Protocols.Modbus;
using Instrument.Acquisition.Protocols.Scpi;
using Instrument.Acquisition.Protocols.Simulated;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols;

/// <summary>Every protocol that a profile can name. A new protocol is one folder and one line here.</summary>
internal static class ProtocolCatalog
{
    public static readonly IReadOnlyList<ProtocolEntry> All =
    [
        new("lines", LineProtocol.Keys, profile => new LineProtocol(profile)),
        new("scpi", PolledProtocol.Keys, profile => new PolledProtocol(profile)),
        new("scpi-buffered", BufferedProtocol.Keys, profile => new BufferedProtocol(profile)),
        new("frames", FrameProtocol.Keys, profile => new FrameProtocol(profile)),
        new("modbus", ModbusProtocol.Keys, profile => new ModbusProtocol(profile)),
        new("dataq", DataqProtocol.Keys, profile => new DataqProtocol(profile)),
        new("es51922", [], _ => new Es51922Protocol()),
        new("simulator", SimulatorProtocol.Keys, profile => new SimulatorProtocol(profile)),
    ];
}

/// <summary>A protocol's name, the profile keys that it adds, and how to read them.</summary>
internal sealed record ProtocolEntry(string Name, IReadOnlyCollection<string> Keys, Func<YamlValue, IProtocol> Read);
