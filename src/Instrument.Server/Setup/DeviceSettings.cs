using System.Text.Json.Serialization;
using Instrument.Acquisition.Profiles;
using Instrument.Engine.Definitions;

namespace Instrument.Server.Setup;

/// <summary>What a form may change of a device that the stand has, as the stand file has it. An empty text leaves it to the profile.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeviceSettings(string? Port, string? Baud, string? Format, string? Address, Dictionary<string, string?>? Settings)
{
    /// <summary>Null leaves it as it is.</summary>
    public CertificateForm? Certificate { get; init; }

    /// <summary>Null for a source, whose settings are its limits, and for a profile file, whose settings may be anything.</summary>
    public static DeviceSettings? Of(DeviceEntry device, YamlSpan entry) =>
        device.Device.Source is null && ProfileCatalog.Names.Contains(entry.Child("profile")?.Text)
            ? new(entry.Child("port")?.Text, entry.Child("baud")?.Text, entry.Child("format")?.Text, entry.Child("address")?.Text,
                entry.Child("settings")?.Children.ToDictionary(setting => setting.Key!.Text!, setting => setting.Text) ?? [])
            {
                Certificate = CertificateForm.Of(entry.Child("certificate")),
            }
            : null;

    public string WriteInto(string text, int device) => YamlEdit.Fill(text, ["devices", device],
    [
        (["port"], Port), (["baud"], Baud), (["format"], Format), (["address"], Address),
        .. Settings?.Select(setting => (new object[] { "settings", setting.Key }, setting.Value)) ?? [],
        .. Certificate?.Values() ?? [],
    ]);
}

/// <summary>A device's own calibration certificate.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CertificateForm(string? Number, string? Date, string? Due)
{
    public static CertificateForm Of(YamlSpan? map) => new(map?.Child("number")?.Text, map?.Child("date")?.Text, map?.Child("due")?.Text);

    public (object[] Path, string? Text)[] Values() =>
        [(["certificate", "number"], Number), (["certificate", "date"], Date), (["certificate", "due"], Due)];
}
