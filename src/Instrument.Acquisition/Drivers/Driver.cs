using Instrument.Acquisition.Devices;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>The base of a driver for a vendor's library: it needs no port, and reads its settings when it connects.</summary>
/// <param name="name">What a device or a profile calls it.</param>
/// <param name="keys">Its settings, which <see cref="DeviceSettings.Profile"/> holds.</param>
public abstract class Driver(string name, params IReadOnlyCollection<string> keys) : IDriver, IDeviceFactory
{
    public string Name => name;

    public IReadOnlyCollection<string> Keys => keys;

    public virtual bool NeedsPort => false;

    public virtual SourceDescription? Source => null;

    public IDeviceFactory Configure(YamlValue profile) => this;

    public abstract IDeviceConnection Open(DeviceContext context);
}
