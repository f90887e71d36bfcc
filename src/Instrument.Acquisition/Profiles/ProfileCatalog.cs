using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>Finds a profile: one shipped inside the program, or a user's file.</summary>
internal static class ProfileCatalog
{
    private const string Extension = ".yaml";

    public static IReadOnlyList<string> Names =>
        [.. typeof(ProfileCatalog).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length]).Order(StringComparer.Ordinal)];

    /// <param name="nameOrPath">A shipped profile's name, or a path.</param>
    /// <param name="settings">The user's choices.</param>
    /// <param name="place">Where the name was given, for a complaint.</param>
    /// <param name="folder">What a relative path starts from.</param>
    public static Profile Load(string nameOrPath, IEnumerable<SettingValue>? settings = null, string place = "profile", string folder = "")
    {
        if (ShippedText(nameOrPath) is { } shipped)
        {
            return new Profile(nameOrPath.ToLowerInvariant(), nameOrPath + Extension, shipped, settings ?? []);
        }

        string path = Path.Combine(folder, nameOrPath);
        if (!File.Exists(path))
        {
            throw new InputException(Path.HasExtension(nameOrPath) || nameOrPath != Path.GetFileName(nameOrPath)
                ? $"{place}: the profile file '{path}' does not exist."
                : $"{place}: there is no profile '{nameOrPath}'. {Spelling.Hint(nameOrPath, Names)}");
        }

        return new Profile(Path.GetFileNameWithoutExtension(path), path, YamlFile.ReadText(path), settings ?? []);
    }

    /// <summary>The shipped profiles that list a port's USB identity. An adapter's chip says little about the instrument behind it.</summary>
    public static IReadOnlyList<string> LikelyFor(PortInfo port) => port.Usb is not { } usb ? []
        : [.. Names.Where(name => Load(name).UsbIds.Any(id => usb.Id.StartsWith(id, StringComparison.OrdinalIgnoreCase))).OrderBy(name => name != "arduino-lines")];

    public static string? ShippedText(string name)
    {
        using Stream? stream = typeof(ProfileCatalog).Assembly.GetManifestResourceStream(name.ToLowerInvariant() + Extension);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
