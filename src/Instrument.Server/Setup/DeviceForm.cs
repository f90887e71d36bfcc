using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Instrument.Acquisition;
using Instrument.Acquisition.Profiles;
using Instrument.Core;

namespace Instrument.Server.Setup;

/// <summary>An instrument to add. Each value is the text that goes into the stand file, whose reader checks it.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeviceForm(
    string? Version = null,
    string? Name = null,
    string? Profile = null,
    string? Port = null,
    string? Baud = null,
    string? Format = null,
    string? Address = null,
    Dictionary<string, string?>? Settings = null,
    IReadOnlyList<string?>? Channels = null)
{
    /// <summary>Only shipped profiles, since any other name is a file's; and no source, which a page must not switch.</summary>
    public Profile LoadProfile(DriverRegistry drivers)
    {
        IEnumerable<SettingValue>? given = Settings?.Select(pair => new SettingValue(pair.Key, pair.Value ?? "", "settings"));
        return ProfileCatalog.Names.Contains(Profile) && ProfileCatalog.Load(Profile!, given, drivers: drivers.All) is var found
            && IsOffered(found)
            ? found
            : throw new InputException($"'{Profile}' is not the profile of a meter that comes with the program. Choose one from the list.");
    }

    public static bool IsOffered(Profile profile) =>
        profile is { NeedsPort: true, IsSimulator: false } && new DeviceDefinition(profile.Name, profile, "").Source is null;

    public JsonObject ToEntry(DriverRegistry drivers)
    {
        (string Key, string? Text)[] keys =
        [
            ("name", Name), ("profile", LoadProfile(drivers).Name), ("port", InstrumentPorts.Check(Port).Text),
            ("baud", Baud), ("format", Format), ("address", Address),
        ];
        JsonObject entry = MapOf(keys);
        if (MapOf(Settings?.Select(pair => (pair.Key, pair.Value)) ?? []) is { Count: > 0 } settings)
        {
            entry["settings"] = settings;
        }

        if (Channels is [_, ..])
        {
            entry["channels"] = new JsonArray([.. Channels.Select(name => new JsonObject { ["name"] = name ?? "" })]);
        }

        return entry;
    }

    public static JsonObject MapOf(IEnumerable<(string Key, string? Text)> keys) =>
        new(keys.Where(key => !string.IsNullOrEmpty(key.Text)).Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Text)));
}
