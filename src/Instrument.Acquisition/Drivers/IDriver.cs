using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>A way of talking to instruments. Derive from <see cref="Driver"/> unless profiles must be checked before use.</summary>
public interface IDriver
{
    /// <summary>What a profile's <c>protocol</c> calls it. A device may also name it in place of a profile.</summary>
    string Name { get; }

    /// <summary>The keys that it adds to a profile. Without a profile, they are the device's settings.</summary>
    IReadOnlyCollection<string> Keys { get; }

    /// <summary>Whether a device must name a port.</summary>
    bool NeedsPort { get; }

    /// <summary>Reads and checks a profile, without any I/O.</summary>
    IDeviceFactory Configure(YamlValue profile);
}
