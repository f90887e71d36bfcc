using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;
using Instrument.Core;

namespace Instrument.Acquisition.Protocols.Linux;

/// <summary>One device's folder of attributes, which are small text files.</summary>
internal sealed partial class Sysfs(string folder, string port)
{
    public static string Root => Environment.GetEnvironmentVariable("INSTRUMENT_SYSFS") is { Length: > 0 } root ? root : "/sys";

    public string Folder => folder;

    public string Port => port;

    /// <summary>The device with this name, label or folder name. Numbers can change between boots, so it is looked for each time.</summary>
    public static Sysfs Find(string parent, PortAddress port)
    {
        Sysfs[] all = All(parent, port.Text);
        string wanted = port.Location;
        return all.Where(device => device.Name == wanted || device.Text("label") == wanted || device.Id == wanted).ToArray() switch
        {
            [Sysfs only] => only,
            [] => throw DeviceException.CannotOpen($"There is no device {port}. "
                + (all.Length == 0
                    ? $"{parent} has none; load its kernel driver."
                    : $"Here: {string.Join(", ", all.Select(each => each.Name))}.")),
            var several => throw DeviceException.CannotOpen(
                $"{port} fits {several.Length} devices. Name one by its label or its folder: "
                    + $"{string.Join(", ", several.Select(each => each.Id))}."),
        };
    }

    public static Sysfs[] All(string parent, string port) => !Directory.Exists(parent)
        ? []
        : [.. Directory.GetDirectories(parent).Order(StringComparer.Ordinal).Select(path => new Sysfs(path, port))
            .Where(device => device.Name.Length > 0 && !device.Id.StartsWith("trigger", StringComparison.Ordinal))];

    public string Name => Text("name") ?? "";

    /// <summary>The folder's name, such as <c>device0</c> or <c>hwmon3</c>.</summary>
    public string Id => Path.GetFileName(folder).Replace("iio:", "", StringComparison.Ordinal);

    /// <summary>The files of a subfolder, with numbers in their names in rising order.</summary>
    public IEnumerable<string> Files(string subfolder = "") => !Directory.Exists(Path.Combine(folder, subfolder))
        ? []
        : Directory.GetFiles(Path.Combine(folder, subfolder)).Select(path => Path.GetFileName(path))
            .OrderBy(name => Digits().Replace(name, digits => digits.Value.PadLeft(6, '0')), StringComparer.Ordinal);

    public bool Has(string name) => Path.Exists(Path.Combine(folder, name));

    /// <summary>Null if the file is absent, or its driver has no value just now.</summary>
    public string? Text(string name)
    {
        try
        {
            using FileStream file = new(Path.Combine(folder, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            Span<byte> text = stackalloc byte[256];
            return string.Concat(System.Text.Encoding.UTF8.GetString(text[..file.Read(text)]).Where(letter => !char.IsControl(letter)))
                .Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Directory.Exists(folder) ? null : throw DeviceException.Lost(port, "its folder is gone");
        }
    }

    public double? Value(string name) => Number.TryParse(Text(name), out double value) ? value : null;

    public void Write(string name, string value)
    {
        try
        {
            using FileStream file = new(
                Path.Combine(folder, name), FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            file.Write(System.Text.Encoding.ASCII.GetBytes(value + "\n"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw DeviceException.Refused(
                $"{port} does not take '{value}' for {name} ({error.Message.TrimEnd('.')}). Check the value, "
                    + "and your permission to write there.");
        }
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
