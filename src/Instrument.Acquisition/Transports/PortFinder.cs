using System.IO.Ports;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>Lists ports and their USB identities from what the system knows, without opening any.</summary>
public sealed class PortFinder(string sysfs = "/sys", string devices = "/dev")
{
    /// <summary>A path with every symbolic link in it resolved.</summary>
    internal static string RealPath(string path)
    {
        path = Path.GetFullPath(path);
        for (int links = 0; links < 40 && Path.GetDirectoryName(path) is { } parent; links++)
        {
            parent = RealPath(parent);
            path = Path.Combine(parent, Path.GetFileName(path));
            if (new FileInfo(path).LinkTarget is not { } target)
            {
                break;
            }

            path = Path.GetFullPath(target, parent);
        }

        return path;
    }

    /// <summary>Follows links, since a udev rule may have given the device another name.</summary>
    internal static bool IsUsbTmc(string path) =>
        Array.Exists([path, OperatingSystem.IsLinux() ? RealPath(path) : path],
            name => Path.GetFileName(name).StartsWith("usbtmc", StringComparison.Ordinal));

    public IReadOnlyList<PortInfo> List() => OperatingSystem.IsWindows()
        ? new WindowsPorts(new WindowsRegistry()).Identify(SerialPort.GetPortNames())
        : !OperatingSystem.IsLinux() ? [.. SerialPort.GetPortNames().Order().Select(name => new PortInfo(name, null))]
        : [.. Entries("tty").Where(IsPresent).Concat(Entries("usbmisc").Where(IsUsbTmc))
            .Select(entry => new PortInfo(Path.Combine(devices, Path.GetFileName(entry)), Identify(entry)))];

    /// <summary>The path that a port has right now: a USB device can come back under another after a replug.</summary>
    internal PortAddress Resolve(PortAddress port)
    {
        if (!port.IsSerial)
        {
            return port;
        }

        string path = port.Kind == PortKind.Usb ? Find(port) : port.Location;
        return new PortAddress(path, IsUsbTmc(path) ? PortKind.UsbTmc : PortKind.Serial);
    }

    private string Find(PortAddress address)
    {
        string port = address.Text;

        // Windows writes serial numbers in capitals.
        StringComparison serials = OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        PortInfo[] found = [.. List().Where(candidate => candidate.Usb is { } usb
            && usb.Id.Equals(address.Location, StringComparison.OrdinalIgnoreCase)
            && (address.Part is null || string.Equals(usb.Serial, address.Part, serials)))];
        return found switch
        {
            [PortInfo only] => only.Path,
            [] when OperatingSystem.IsLinux() || OperatingSystem.IsWindows() => throw PortErrors.Missing(port),
            [] => throw PortErrors.Unusable(port, "usb: names need Linux or Windows"),
            _ => throw DeviceException.CannotOpen(
                $"{port} fits {found.Length} ports. Name one: "
                    + $"{string.Join(", ", found.Select(each => $"{each.Usb!.PortName} ({each.Path})"))}."),
        };
    }

    // The kernel lists a few legacy UARTs whether or not they exist; an absent one has type 0.
    private static bool IsPresent(string entry) => Directory.Exists(Path.Combine(entry, "device")) && Attribute(entry, "type") != "0";

    private static UsbIdentity? Identify(string entry)
    {
        for (string? folder = RealPath(Path.Combine(entry, "device")); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Attribute(folder, "idVendor") is { } vendor)
            {
                string product = $"{Attribute(folder, "manufacturer")} {Attribute(folder, "product")}".Trim();
                return new UsbIdentity($"{vendor}:{Attribute(folder, "idProduct")}", Attribute(folder, "serial"), product);
            }
        }

        return null;
    }

    private static string? Attribute(string folder, string name)
    {
        try
        {
            string path = Path.Combine(folder, name);
            return File.Exists(path) ? string.Concat(File.ReadAllText(path).Where(letter => !char.IsControl(letter))).Trim() : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private IEnumerable<string> Entries(string kind) =>
        Path.Combine(sysfs, "class", kind) is var folder && Directory.Exists(folder)
            ? Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal)
            : [];
}

public sealed record PortInfo(string Path, UsbIdentity? Usb);

/// <param name="Id">VID:PID in lower-case hexadecimal.</param>
/// <param name="Serial">The serial number, which cheap adapters lack.</param>
/// <param name="Product">Maker and product, as the device names them.</param>
public sealed record UsbIdentity(string Id, string? Serial, string Product)
{
    public string PortName => Serial is null ? $"usb:{Id}" : $"usb:{Id}:{Serial}";
}
