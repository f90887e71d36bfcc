using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core.Yaml;
using Instrument.Service.Budgets;
using Instrument.Simulators;

namespace Instrument.Service.Configuration;

/// <summary>One device of a stand file.</summary>
/// <param name="Device">How to talk to it.</param>
/// <param name="Channels">The channels listed; with none, every reading that the device gives becomes one.</param>
/// <param name="Certificate">Its calibration certificate.</param>
internal sealed record DeviceEntry(DeviceDefinition Device, IReadOnlyList<ChannelDefinition> Channels, Certificate? Certificate)
{
    public static readonly string[] Keys = [.. DeviceDefinition.Keys, "channels", "certificate", "typeB", "dataSheet"];

    public string Name => Device.Name;

    /// <summary>Errors of the device's own readings, which all its channels share.</summary>
    public IReadOnlyList<TypeBTerm> TypeB { get; init; } = [];

    /// <summary>Whether the profile's accuracy enters its channels' budgets.</summary>
    public bool UsesDataSheet { get; init; } = true;

    public static DeviceEntry Read(YamlValue entry)
    {
        _ = entry.AllowKeys(Keys)["name"]?.Name();
        DeviceDefinition device = DeviceDefinition.Read(entry, DriverRegistry.Standard.With(new SimulatorDriver()));
        return new(
            device,
            [.. entry["channels"]?.Items().Select(ChannelDefinition.Read) ?? []],
            entry["certificate"] is { } certificate ? Certificate.Read(certificate) : null)
        {
            TypeB = [.. TypeBTerm.ReadAll(entry["typeB"], $"device {device.Name}").Select(term => term with { Name = $"{device.Name}: {term.Name}", BeforeScale = true })],
            UsesDataSheet = entry["dataSheet"]?.Boolean() ?? true,
        };
    }

    /// <summary>The device that lists a channel, or else one that may come to give it.</summary>
    public static DeviceEntry? OwnerOf(string channel, IReadOnlyList<DeviceEntry> devices) =>
        devices.FirstOrDefault(device => device.Channels.Any(listed => listed.Name == channel)) ?? devices.FirstOrDefault(device => device.MayGive(channel));

    /// <summary>Whether a channel of this name may appear once the device has said what it has.</summary>
    public bool MayGive(string channel) => Channels.Count == 0 && (channel == Name || channel.StartsWith($"{Name}.", StringComparison.Ordinal));

    /// <summary>Whether a running device can be left alone under this entry.</summary>
    public bool Continues(DeviceEntry other) =>
        (Device.Fingerprint, Device.Profile.Text, Device.Trace) == (other.Device.Fingerprint, other.Device.Profile.Text, other.Device.Trace);

    /// <summary>The listed channels, or else one for each that the device has, named after the device.</summary>
    public IReadOnlyList<ChannelDefinition> ChannelsFor(DeviceInfo? description) => Channels.Count > 0 || description is null ? Channels :
        [.. description.Channels.Select((channel, index) => new ChannelDefinition(description.Channels.Count == 1 ? Name : $"{Name}.{channel.Name}", $"{index + 1}"))];
}
