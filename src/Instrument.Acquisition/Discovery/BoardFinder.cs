using Instrument.Acquisition.Protocols.Linux;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Discovery;

/// <summary>Lists the converters and sensors that the Linux kernel drives, without reading any.</summary>
public static class BoardFinder
{
    /// <summary>Each with the port that names it and no other.</summary>
    public static IReadOnlyList<(string Port, string Name, string Profile)> List() =>
        [.. List(PortKind.Iio, "iio"), .. List(PortKind.Hwmon, "hwmon")];

    private static IEnumerable<(string, string, string)> List(PortKind kind, string scheme)
    {
        Sysfs[] all = Sysfs.All(SysfsProtocol.Parent(Sysfs.Root, kind), scheme);
        return all.Select(device =>
            ($"{scheme}:{(all.Count(other => other.Name == device.Name) > 1 ? device.Id : device.Name)}", device.Name, $"linux-{scheme}"));
    }
}
