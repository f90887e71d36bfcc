using Instrument.Acquisition.Devices;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>A driver as one profile configures it. It keeps no state of a connection.</summary>
public interface IDeviceFactory
{
    /// <summary>Whatever decides the readings and is not in the profile. A change ends the device's runs and nulls.</summary>
    string? Fingerprint => null;

    /// <summary>What the device can put out, if it is a source. Its connections are then <see cref="ISourceConnection"/>s.</summary>
    SourceDescription? Source => null;

    /// <summary>Connects and sets the instrument up. After any exception it is called again, with growing pauses.</summary>
    IDeviceConnection Open(DeviceContext context);

    /// <summary>Why the device cannot work with this driver, or null.</summary>
    string? Validate(DeviceSettings device) => null;

    /// <summary>The factory for one device of a stand file, for a driver that reads keys of that entry.</summary>
    IDeviceFactory ForEntry(YamlValue entry) => this;
}
