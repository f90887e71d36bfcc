using Instrument.Acquisition;
using Instrument.Acquisition.Drivers;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Engine.Definitions;
using Instrument.Metrology.Settings;

namespace Instrument.Engine;

/// <summary>Defines a stand in code.</summary>
public sealed class StandBuilder(string name = "stand")
{
    private readonly List<DeviceEntry> _devices = [];
    private readonly List<DerivedDefinition> _derived = [];
    private StandDetails _details = new(name, null, null, null);
    private string? _folder;

    /// <summary>
    /// Adds a device by a shipped profile or a profile file. With no channels, it gets one for each reading that it gives.
    /// </summary>
    public StandBuilder AddDevice(string name, string profile, string port, params IEnumerable<ChannelDefinition> channels) =>
        AddDevice(new(DeviceDefinition.Create(name, profile, port, DriverRegistry.Standard)) { Channels = [.. channels] });

    /// <summary>Adds a device that a driver of your own reads.</summary>
    public StandBuilder AddDevice(string name, IDriver driver, params IEnumerable<ChannelDefinition> channels) =>
        AddDevice(new(DeviceDefinition.Create(name, driver.Name, null, DriverRegistry.Standard.With(driver))) { Channels = [.. channels] });

    public StandBuilder AddDevice(DeviceEntry device)
    {
        _devices.Add(device);
        return this;
    }

    public StandBuilder AddDerived(ChannelDefinition channel, string formula)
    {
        _derived.Add(new(channel, formula));
        return this;
    }

    /// <summary>Names what is being measured, such as by its serial number.</summary>
    public StandBuilder WithDeviceUnderTest(string item)
    {
        _details = _details with { DeviceUnderTest = item };
        return this;
    }

    /// <summary>Records into a folder. Without this, nothing is written.</summary>
    public StandBuilder RecordTo(string folder)
    {
        _folder = Path.GetFullPath(folder);
        return this;
    }

    /// <exception cref="InputException">The parts do not fit together.</exception>
    public StandDefinition Build()
    {
        StandDefinition stand = new([.. _devices]) { Details = _details, Derived = [.. _derived], Recording = new() { Folder = _folder } };
        return StandPlan.From(stand).Definition;
    }

    /// <inheritdoc cref="Stand.Start"/>
    public Stand Start(StandOptions? options = null) => Stand.Start(Build(), options);
}
