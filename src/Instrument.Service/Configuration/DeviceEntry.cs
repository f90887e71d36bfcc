using Instrument.Acquisition;
using Instrument.Input.Yaml;

namespace Instrument.Service.Configuration;

/// <summary>One device of a stand file.</summary>
/// <param name="Device">How to talk to it.</param>
/// <param name="Channels">The channels listed; with none, every reading that the device gives becomes one.</param>
/// <param name="Certificate">Its calibration certificate.</param>
internal sealed record DeviceEntry(DeviceDefinition Device, IReadOnlyList<ChannelDefinition> Channels, Certificate? Certificate)
{
    public static readonly string[] Keys = [.. DeviceDefinition.Keys, "channels", "certificate"];

    public string Name => Device.Name;

    public static DeviceEntry Read(YamlValue entry)
    {
        _ = entry.AllowKeys(Keys)["name"]?.Name();
        return new(
            DeviceDefinition.Read(entry),
            [.. entry["channels"]?.Items().Select(ChannelDefinition.Read) ?? []],
            entry["certificate"] is { } certificate ? Certificate.Read(certificate) : null);
    }

    /// <summary>Whether a running device can be left alone under this entry.</summary>
    public bool Continues(DeviceEntry other) => (Device.Fingerprint, Device.Trace) == (other.Device.Fingerprint, other.Device.Trace);

    /// <summary>The listed channels, or else one for each that the device has, named after the device.</summary>
    public IReadOnlyList<ChannelDefinition> ChannelsFor(Description? description) => Channels.Count > 0 || description is null ? Channels :
        [.. description.Channels.Select((channel, index) => new ChannelDefinition(description.Channels.Count == 1 ? Name : $"{Name}.{channel.Name}", $"{index + 1}"))];
}
