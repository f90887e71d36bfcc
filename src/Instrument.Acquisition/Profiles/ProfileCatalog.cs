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
            : $"{place}: there is no profile '{nameOrPath}'. {Suggestion(nameOrPath)}");
    }

    /// <summary>Whether a profile's name or title has each of these words, whatever their case and hyphens.</summary>
    public static bool Matches(Profile profile, string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .All(word => Plain($"{profile.Name} {profile.Title}").Contains(Plain(word), StringComparison.OrdinalIgnoreCase));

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

    private static string Plain(string text) => text.Replace("-", "", StringComparison.Ordinal);

    // Another model's profile would send the wrong commands, so a name whose digits differ is no slip of the hand.
    private static string Suggestion(string typed)
    {
        string[] found = typed.Length < 3
            ? []
            : [.. Instruments.Where(profile => Matches(profile, typed.Replace('-', ' '))).Select(profile => profile.Name)];
        string? slip = Names.FirstOrDefault(name => IsSlip(typed.ToLowerInvariant(), name));
        string[] close = slip is null ? found : [slip];
        return close.Length is > 0 and <= 5
            ? $"Did you mean '{string.Join("' or '", close)}'?"
            : "'instrument profiles' lists them. Without a profile, 'instrument measure --port PORT' asks the instrument, "
                + "and 'scpi' reads most meters.";

        static bool IsSlip(string typed, string name)
        {
            int distance = Spelling.Distance(typed, name);
            bool hasSameDigits = typed.Where(char.IsAsciiDigit).Order().SequenceEqual(name.Where(char.IsAsciiDigit).Order());
            return (hasSameDigits && distance <= 2) || (distance == 1 && name.Length == typed.Length + 1);
        }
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
