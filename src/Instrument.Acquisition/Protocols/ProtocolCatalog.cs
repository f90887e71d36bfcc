using Instrument.Acquisition.Protocols.Simulated;
using Instrument.Input.Yaml;

namespace Instrument.Acquisition.Protocols;

/// <summary>Every protocol that a profile can name. A new protocol is one folder and one line here.</summary>
internal static class ProtocolCatalog
{
    public static readonly IReadOnlyList<ProtocolEntry> All =
    [
        new("simulator", SimulatorProtocol.Keys, profile => new SimulatorProtocol(profile)),
    ];
}

/// <summary>A protocol's name, the profile keys that it adds, and how to read them.</summary>
internal sealed record ProtocolEntry(string Name, IReadOnlyCollection<string> Keys, Func<YamlValue, IProtocol> Read);
