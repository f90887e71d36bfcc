using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Acquisition.Transports;

/// <summary>Reads the resource strings that VISA libraries take. Keywords ignore case, and <c>::INSTR</c> may be left out.</summary>
internal static partial class VisaAddress
{
    private const int HiSlipPort = 4880;

    public static bool IsOne(string text) => Start().IsMatch(text);

    /// <summary>Null if it is malformed.</summary>
    public static PortAddress? Parse(string text)
    {
        string name = text.EndsWith("::INSTR", StringComparison.OrdinalIgnoreCase) ? text[..^"::INSTR".Length] : text;
        if (Serial().Match(name) is { Success: true, Groups: var serial })
        {
            // VISA counts serial ports from 1.
            string path = !int.TryParse(serial[1].Value, CultureInfo.InvariantCulture, out int number) ? serial[1].Value
                : OperatingSystem.IsWindows() ? $"COM{number}" : $"/dev/ttyS{Math.Max(0, number - 1)}";
            return new PortAddress(text, PortKind.Serial) { Location = path };
        }

        if (Usb().Match(name) is { Success: true, Groups: var usb })
        {
            return UsbId(usb[1].Value) is { } vendor && UsbId(usb[2].Value) is { } product
                ? new PortAddress(
                    text, PortKind.Usb)
                { Location = $"{vendor:x4}:{product:x4}", Part = usb[3].Success ? usb[3].Value : null }
                : null;
        }

        return Lan().Match(name) is { Success: true } lan ? ParseLan(text, lan.Groups) : null;
    }

    private static PortAddress? ParseLan(string text, GroupCollection parts)
    {
        string device = parts["device"].Success ? parts["device"].Value : "inst0";
        PortAddress address = new(text, PortKind.Vxi11) { Location = parts["host"].Value.Trim('[', ']'), Part = device };
        if (device.EndsWith("SOCKET", StringComparison.OrdinalIgnoreCase))
        {
            return device.Split("::") is [string number, _] ? At(address with { Kind = PortKind.Tcp, Part = null }, number) : null;
        }

        if (device.StartsWith("hislip", StringComparison.OrdinalIgnoreCase))
        {
            string[] words = device.Split(',', 2);
            address = address with { Kind = PortKind.HiSlip, Part = words[0], Number = HiSlipPort };
            return words.Length > 1 ? At(address, words[1]) : address;
        }

        return parts["port"].Success ? At(address, parts["port"].Value) : address;
    }

    private static PortAddress? At(PortAddress address, string number) =>
        ushort.TryParse(number, CultureInfo.InvariantCulture, out ushort port) && port > 0 ? address with { Number = port } : null;

    private static ushort? UsbId(string text)
    {
        bool isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        NumberStyles style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return ushort.TryParse(text.AsSpan(isHex ? 2 : 0), style, CultureInfo.InvariantCulture, out ushort id) ? id : null;
    }

    [GeneratedRegex(@"^((TCPIP|USB)\d*::|ASRL(\d|/|COM))", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex("^ASRL(.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Serial();

    [GeneratedRegex(@"^USB\d*::(\w+)::(\w+)(?:::([^:]+)(?:::\d+)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Usb();

    [GeneratedRegex(@"^TCPIP\d*::(?<host>\[[^\]]+\]|[^:,\s]+)(,(?<port>\d+))?(::(?<device>[ -~]{1,200}))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Lan();
}
