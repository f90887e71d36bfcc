using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>A SCPI channel list such as <c>101:103,110</c>.</summary>
internal static class ScanList
{
    private const int MaxRange = 99;

    /// <summary>The channels in ascending order, which is how a scanner takes them whatever the list says.</summary>
    public static int[] Read(YamlValue list) => [.. list.Text().Split(',').SelectMany(part => part.Split(':') switch
    {
        [string one] when ushort.TryParse(one, out ushort channel) => [channel],
        [string from, string to]
            when ushort.TryParse(from, out ushort first) && ushort.TryParse(to, out ushort last) && last >= first && last - first < MaxRange
            => Enumerable.Range(first, last - first + 1),
        _ => throw list.Error($"'{part}' is not a channel or a rising range within one slot. Write the list as 101:103,110."),
    }).Distinct().Order()];
}
