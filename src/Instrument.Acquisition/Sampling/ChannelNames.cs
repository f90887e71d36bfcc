using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Sampling;

/// <summary>Gives every channel a unit and a name of its own.</summary>
/// <param name="listed">The profile's names and units for the first channels.</param>
/// <param name="defaultUnit">The profile's unit for the others.</param>
internal sealed class ChannelNames(IReadOnlyList<DeviceChannel> listed, string defaultUnit)
{
    public static DeviceChannel[] Unnamed(int count) => [.. Enumerable.Repeat(new DeviceChannel("", ""), count)];

    /// <summary>The profile's names win over the device's; the device's units win over the profile's.</summary>
    public DeviceChannel[] Complete(IReadOnlyList<DeviceChannel> found)
    {
        HashSet<string> taken = [];
        DeviceChannel[] channels = new DeviceChannel[found.Count];
        foreach ((int index, DeviceChannel channel) in found.Index())
        {
            DeviceChannel? named = listed.ElementAtOrDefault(index);
            string fallback = found.Count == 1 ? "value" : $"ch{index + 1}";
            string name = named?.Name ?? (channel.Name.Length > 0 ? channel.Name : fallback);
            while (!taken.Add(name))
            {
                name += $"_{index + 1}";
            }

            channels[index] = new DeviceChannel(name, channel.Unit.Length > 0 ? channel.Unit : named?.Unit ?? defaultUnit);
        }

        return channels;
    }
}
