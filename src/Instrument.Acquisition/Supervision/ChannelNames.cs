using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Supervision;

/// <summary>Gives every channel a unit and a name of its own.</summary>
internal static class ChannelNames
{
    public static DeviceChannel[] Unnamed(int count) => [.. Enumerable.Repeat(new DeviceChannel("", ""), count)];

    /// <summary>The profile's names win over the device's; the device's units win over the profile's.</summary>
    public static DeviceChannel[] Complete(DeviceDefinition device, IReadOnlyList<DeviceChannel> found)
    {
        HashSet<string> taken = [];
        return [.. found.Select((channel, index) =>
        {
            DeviceChannel? listed = device.Profile.Channels.ElementAtOrDefault(index);
            string name = listed?.Name ?? (channel.Name.Length > 0 ? channel.Name : found.Count == 1 ? "value" : $"ch{index + 1}");
            while (!taken.Add(name))
            {
                name += $"_{index + 1}";
            }

            return new DeviceChannel(name, channel.Unit.Length > 0 ? channel.Unit : listed?.Unit ?? device.Profile.Unit);
        })];
    }
}
