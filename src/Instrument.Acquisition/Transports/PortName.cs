using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Acquisition.Transports;

/// <summary>The ways to name a port: a device path, <c>tcp://host:port</c> or <c>usb:VID:PID[:SERIAL]</c>.</summary>
internal static partial class PortName
{
    public static bool IsNetwork(string port) => port.StartsWith("tcp:", StringComparison.OrdinalIgnoreCase);

    public static bool IsUsb(string port) => port.StartsWith("usb:", StringComparison.OrdinalIgnoreCase);

    public static bool IsUsbTmc(string path) => Path.GetFileName(path).StartsWith("usbtmc", StringComparison.Ordinal);

    /// <summary>Returns the name if it is well formed; whether the port exists shows only on opening it.</summary>
    public static string Check(string port, string place)
    {
        bool isValid = IsNetwork(port) ? Uri.TryCreate(port, UriKind.Absolute, out Uri? uri) && uri is { Port: > 0, Host.Length: > 0, PathAndQuery: "/" }
            : IsUsb(port) ? UsbForm().IsMatch(port)
            : !string.IsNullOrWhiteSpace(port) && !port.Contains("://", StringComparison.Ordinal) && !port.Contains('\0', StringComparison.Ordinal);
        return isValid
            ? port
            : throw new InputException($"{place}: '{port}' is not a port. Write it as /dev/ttyUSB0, COM3, tcp://host:5025, /dev/usbtmc0 or usb:0403:6001[:SERIAL].");
    }

    [GeneratedRegex("^usb:[0-9a-f]{4}:[0-9a-f]{4}(:.+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex UsbForm();
}
