using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Acquisition.Transports;

/// <summary>Finds the USB device behind each COM port in what Plug and Play keeps in the registry.</summary>
internal sealed partial class WindowsPorts(IRegistry registry)
{
    // FTDI's driver has a bus of its own.
    private static readonly string[] Buses = ["USB", "FTDIBUS"];

    public IReadOnlyList<PortInfo> Identify(IEnumerable<string> names)
    {
        ILookup<string, UsbIdentity> attached = (
            from bus in Buses
            from device in registry.Subkeys($@"Enum\{bus}")
            let id = DeviceId().Match(device)
            where id.Success
            from instance in registry.Subkeys($@"Enum\{bus}\{device}")
            let path = $@"{bus}\{device}\{instance}"
            let port = registry.Text($@"Enum\{path}\Device Parameters", "PortName")
            where port is not null && IsAttached(path)
            let usb = $"{id.Groups["vendor"]}:{id.Groups["product"]}".ToLowerInvariant()
            select (port, Identity: new UsbIdentity(usb, Serial(id, instance), Product(path))))
            .ToLookup(found => found.port, found => found.Identity, StringComparer.OrdinalIgnoreCase);

        return
        [
            .. names.Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)
                .Select(name => new PortInfo(name, attached[name].ToArray() is [UsbIdentity only] ? only : null)),
        ];
    }

    [GeneratedRegex(@"^VID_(?<vendor>[0-9A-F]{4})[&+]PID_(?<product>[0-9A-F]{4})(\+(?<ftdi>.+)|(?<part>&MI_..))?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DeviceId();

    // As in "@usbser.inf,%usbserial.devicedesc%;USB Serial Device" and "USB Serial Port (COM3)".
    [GeneratedRegex(@"^@[^;]*;| \(COM\d+\)$")]
    private static partial Regex NotTheName();

    // The registry remembers every device that ever had a port's name. Its driver lists those that are plugged in.
    private bool IsAttached(string path) =>
        registry.Text($@"Enum\{path}", "Service") is { } driver
        && Enumerable.Range(0, 256)
            .Select(index => registry.Text($@"Services\{driver}\Enum", index.ToString(CultureInfo.InvariantCulture)))
            .TakeWhile(listed => listed is not null)
            .Contains(path, StringComparer.OrdinalIgnoreCase);

    private string? Serial(Match id, string instance)
    {
        string whole = $@"Enum\USB\VID_{id.Groups["vendor"]}&PID_{id.Groups["product"]}";
        bool IsParent(string device) =>
            registry.Text($@"{whole}\{device}", "ParentIdPrefix") is { } prefix
            && instance.StartsWith($"{prefix}&", StringComparison.OrdinalIgnoreCase);

        // FTDI adds the channel's letter. One function of a composite device is named after its parent, which has the serial number.
        string? serial = id.Groups["ftdi"].Value is [.. var chip, var channel] ? (char.IsAsciiLetter(channel) ? chip : null)
            : id.Groups["part"].Success ? Array.Find(registry.Subkeys(whole), IsParent)
            : instance;

        // For a device without one, Windows makes up a name from the socket, such as 5&2c705bfe&0&2.
        return serial is null or "" || serial.Contains('&', StringComparison.Ordinal) ? null : serial;
    }

    private string Product(string path) =>
        NotTheName().Replace(registry.Text($@"Enum\{path}", "FriendlyName") ?? registry.Text($@"Enum\{path}", "DeviceDesc") ?? "", "");
}
