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

    private static JsonObject MapOf(IEnumerable<(string Key, string? Text)> keys) =>
        new(keys.Where(key => !string.IsNullOrEmpty(key.Text)).Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Text)));
}

/// <summary>
/// A device's channel, with texts as the stand file has them. A null <paramref name="Scale"/> is one that the form leaves alone.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ChannelForm(string? Name, string? Unit, string? Low, string? High, Dictionary<string, string?>? Scale)
{
    // None of them names a file.
    private static readonly string[] ScaleKeys = ["gain", "offset", "rtd", "thermocouple", "coldJunction", "beta", "r25"];

    public static ChannelForm Of(YamlSpan entry)
    {
        IReadOnlyList<YamlSpan> scale = entry.Child("scale")?.Children ?? [];
        bool isPlain = entry.Child("scale")?.Text is null && scale.All(key => key.Text is not null && ScaleKeys.Contains(key.Key?.Text));
        return new(
            entry.Text ?? entry.Child("name")?.Text,
            entry.Child("unit")?.Text,
            entry.Child("limits")?.Child("low")?.Text,
            entry.Child("limits")?.Child("high")?.Text,
            isPlain ? scale.ToDictionary(key => key.Key!.Text!, key => key.Text) : null);
    }

    /// <summary>The stand file with this in the map at a path. What stays is set before the rest goes, so no map is made anew.</summary>
    public string WriteInto(string text, object[] channel)
    {
        if (Scale?.Keys.Except(ScaleKeys).FirstOrDefault() is { } other)
        {
            throw new InputException($"scale: the page cannot set '{other}'. Write it in the stand file.");
        }

        (object[] Path, string? Text)[] values =
        [
            (["name"], string.IsNullOrEmpty(Name) ? throw new InputException("Give the channel a name.") : Name),
            (["unit"], Unit), (["limits", "low"], Low), (["limits", "high"], High),
            .. Scale is null ? [] : ScaleKeys.Select(key => (new object[] { "scale", key }, Scale.GetValueOrDefault(key))),
        ];
        return values.OrderBy(value => string.IsNullOrEmpty(value.Text)).Aggregate(text, (edited, value) => string.IsNullOrEmpty(value.Text)
            ? YamlEdit.Remove(edited, [.. channel, .. value.Path])
            : YamlEdit.Set(edited, [.. channel, .. value.Path], value.Text));
    }
}
