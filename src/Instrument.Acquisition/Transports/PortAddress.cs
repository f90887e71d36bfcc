using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Acquisition.Transports;

/// <summary>A port's name, taken apart. Its kind chooses the transport.</summary>
/// <param name="Text">The name as the user wrote it.</param>
/// <param name="Kind">What the name leads to.</param>
public sealed partial record PortAddress(string Text, PortKind Kind)
{
    /// <summary>The ways to write a port, for help texts.</summary>
    public const string Forms = "/dev/ttyUSB0, COM3, tcp://host:5025, TCPIP::host::INSTR, /dev/usbtmc0, usb:0403:6001[:SERIAL], "
        + "udp://0.0.0.0:9000, mqtt://host/topic, iio:NAME, hwmon:NAME, replay:FILE, or - for standard input";

    /// <summary>A device's path, a host's name, or for <see cref="PortKind.Usb"/> its VID:PID.</summary>
    public string Location { get; init; } = Text;

    /// <summary>The number of a network port.</summary>
    public int Number { get; init; }

    /// <summary>Which of several things at that location is meant, such as a serial number.</summary>
    public string? Part { get; init; }

    /// <summary>It has a baud rate, or may turn out to.</summary>
    public bool IsSerial => Kind is PortKind.Serial or PortKind.Usb;

    /// <summary>Checks the name's form; whether the port exists shows only on opening it.</summary>
    public static PortAddress Parse(string text, string place)
    {
        if (text.StartsWith("GPIB", StringComparison.OrdinalIgnoreCase) && text.Contains("::", StringComparison.Ordinal))
        {
            throw new InputException($"{place}: '{text}' is a GPIB card, which needs its maker's library. "
                + "Use a Prologix adapter's port with an address, or a gateway, as TCPIP::host::gpib0,22::INSTR.");
        }

        return TryParse(text) ?? throw new InputException($"{place}: '{text}' is not a port. Write it as {Forms}.");
    }

    public override string ToString() => Text;

    private static PortAddress? TryParse(string text)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        if (VisaAddress.IsOne(text))
        {
            return VisaAddress.Parse(text);
        }

        int colon = text.IndexOf(':', StringComparison.Ordinal);
        return text[..Math.Max(colon, 0)].ToLowerInvariant() switch
        {
            "tcp" => ParseSocket(text, PortKind.Tcp),
            "udp" => ParseSocket(text, PortKind.Udp),
            "mqtt" or "mqtts" => ParseTopic(text),
            "usb" => ParseUsb(text),
            "iio" => Named(PortKind.Iio),
            "hwmon" => Named(PortKind.Hwmon),
            "replay" => Named(PortKind.Replay),
            _ when text.Contains("://", StringComparison.Ordinal) => null,
            _ => new PortAddress(text, text == "-" ? PortKind.StandardInput : PortKind.Serial),
        };

        PortAddress? Named(PortKind kind) =>
            text.Length > colon + 1 ? new PortAddress(text, kind) { Location = text[(colon + 1)..] } : null;
    }

    // A wildcard would mix several topics into one channel, and a password would end up in logs and reports.
    private static PortAddress? ParseTopic(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) && uri is { Host.Length: > 0, AbsolutePath.Length: > 1 }
        && !text.AsSpan().ContainsAny('#', '+', '?') && !uri.UserInfo.Contains(':', StringComparison.Ordinal)
            ? new PortAddress(
                text, PortKind.Mqtt)
            { Location = uri.IdnHost, Number = uri.Port, Part = Uri.UnescapeDataString(uri.AbsolutePath[1..]) }
            : null;

    private static PortAddress? ParseSocket(string text, PortKind kind) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) && uri is { Port: > 0, Host.Length: > 0, PathAndQuery: "/" }
            ? new PortAddress(text, kind) { Location = uri.IdnHost, Number = uri.Port }
            : null;

    private static PortAddress? ParseUsb(string text) => UsbForm().Match(text) is { Success: true, Groups: var parts }
        ? new PortAddress(text, PortKind.Usb) { Location = parts[1].Value, Part = parts[2].Success ? parts[2].Value : null }
        : null;

    [GeneratedRegex("^usb:([0-9a-f]{4}:[0-9a-f]{4})(?::(.+))?$", RegexOptions.IgnoreCase)]
    private static partial Regex UsbForm();
}

public enum PortKind
{
    /// <summary>The driver needs no port, or gives the text a meaning of its own.</summary>
    None,

    /// <summary>A device's path or a COM port.</summary>
    Serial,

    /// <summary>A serial or usbtmc device, named by its USB identity.</summary>
    Usb,
    UsbTmc,
    Tcp,
    Vxi11,
    HiSlip,

    /// <summary>A local address on which datagrams are awaited.</summary>
    Udp,
    Mqtt,
    StandardInput,
    Iio,
    Hwmon,

    /// <summary>A captured conversation.</summary>
    Replay,
}
