using System.Text.Json;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>Finds a profile: one shipped inside the program, a user's file, or the bare one of a driver.</summary>
public static class ProfileCatalog
{
    private const string Extension = ".yaml";

    private static readonly Lazy<Profile[]> Wired = new(() => [.. Names.Where(name => !IsSimulated(name)).Select(name => Load(name))]);

    public static IReadOnlyList<string> Names =>
        [.. typeof(ProfileCatalog).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal)];

    /// <summary>The shipped profiles of real instruments, with their default settings.</summary>
    internal static IReadOnlyList<Profile> Instruments => Wired.Value;

    /// <param name="nameOrPath">A shipped profile's name, a path, or the name of a driver that was added.</param>
    /// <param name="settings">The user's choices.</param>
    /// <param name="place">Where the name was given, for an error.</param>
    /// <param name="folder">What a relative path starts from.</param>
    /// <param name="drivers">The drivers that the profile can name; by default the wire protocols.</param>
    public static Profile Load(
        string nameOrPath,
        IEnumerable<SettingValue>? settings = null,
        string place = "profile",
        string folder = "",
        IReadOnlyList<IDriver>? drivers = null)
    {
        settings ??= [];
        if (ShippedText(nameOrPath) is { } shipped)
        {
            return new Profile(nameOrPath.ToLowerInvariant(), nameOrPath + Extension, shipped, settings, drivers);
        }

        string path = Path.Combine(folder, nameOrPath);
        if (File.Exists(path))
        {
            return new Profile(Path.GetFileNameWithoutExtension(path), path, YamlFile.ReadText(path), settings, drivers);
        }

        if (drivers?.Except(StandardDrivers.All).FirstOrDefault(driver => driver.Name == nameOrPath) is { } added)
        {
            return new Profile(added.Name, added.Name, BareText(added, settings), [], drivers);
        }

        throw new InputException(Path.HasExtension(nameOrPath) || nameOrPath != Path.GetFileName(nameOrPath)
            ? $"{place}: the profile file '{path}' does not exist."
            : $"{place}: there is no profile '{nameOrPath}'. {Spelling.Hint(nameOrPath, Names)}");
    }

    /// <summary>The shipped profiles that list a port's USB identity. An adapter's chip says little about what is behind it.</summary>
    public static IReadOnlyList<string> LikelyFor(PortInfo port) =>
    [
        .. Instruments.Where(profile => profile.UsbIds.Any(id => port.Usb?.Id.StartsWith(id, StringComparison.OrdinalIgnoreCase) == true))
            .Select(profile => profile.Name)
            .OrderBy(name => name != "arduino-lines"),
    ];

    public static string? ShippedText(string name)
    {
        using Stream? stream = typeof(ProfileCatalog).Assembly.GetManifestResourceStream(name.ToLowerInvariant() + Extension);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }

    private static bool IsSimulated(string name) => name.StartsWith("simulat", StringComparison.Ordinal);

    private static string BareText(IDriver driver, IEnumerable<SettingValue> settings)
    {
        Dictionary<string, string> keys = new() { ["protocol"] = driver.Name };
        foreach (SettingValue setting in settings)
        {
            keys[setting.Name] = driver.Keys.Contains(setting.Name)
                ? setting.Value
                : throw new InputException(
                    $"{setting.Place}: the driver has no setting '{setting.Name}'. {Spelling.Hint(setting.Name, driver.Keys)}");
        }

        // A JSON string is also a YAML one.
        return string.Concat(keys.Select(key => $"{key.Key}: \"{JsonEncodedText.Encode(key.Value)}\"\n"));
    }
}
