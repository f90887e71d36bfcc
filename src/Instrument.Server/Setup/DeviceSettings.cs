using System.Text.Json.Serialization;
using Instrument.Acquisition.Profiles;
using Instrument.Engine.Definitions;

namespace Instrument.Server.Setup;

/// <summary>What a form may change of a device that the stand has, as the stand file has it. An empty text leaves it to the profile.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeviceSettings(string? Port, string? Baud, string? Format, string? Address, Dictionary<string, string?>? Settings)
{
    /// <summary>Null for a source, whose settings are its limits, and for a profile file, whose settings may be anything.</summary>
    public static DeviceSettings? Of(DeviceEntry device, YamlSpan entry) =>
        device.Device.Source is null && ProfileCatalog.Names.Contains(entry.Child("profile")?.Text)
            ? new(entry.Child("port")?.Text, entry.Child("baud")?.Text, entry.Child("format")?.Text, entry.Child("address")?.Text,
                entry.Child("settings")?.Children.ToDictionary(setting => setting.Key!.Text!, setting => setting.Text) ?? [])
            : null;

    public string WriteInto(string text, int device) => YamlEdit.Fill(text, ["devices", device],
    [
        (["port"], Port), (["baud"], Baud), (["format"], Format), (["address"], Address),
        .. Settings?.Select(setting => (new object[] { "settings", setting.Key }, setting.Value)) ?? [],
    ]);
}
