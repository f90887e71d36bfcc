using Instrument.Acquisition;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;
using Instrument.Recording;

namespace Instrument.Engine.StandFiles;

/// <summary>Reads stand files. The sections for the network and for notifications are left to the service.</summary>
public static class StandFile
{
    public static IReadOnlyCollection<string> Keys { get; } =
    [
        "name", "deviceUnderTest", "operator", "ambient", "refresh", "devices", "constants", "derived", "recording",
        "http", "scpi", "mqtt", "notify", "plans",
    ];

    public static IReadOnlyCollection<string> DeviceKeys { get; } =
        [.. DeviceDefinition.Keys, "channels", "certificate", "typeB", "dataSheet"];

    public static IReadOnlyCollection<string> DerivedKeys { get; } =
        ["formula", "align", .. ChannelReader.Keys.Except(["name", "field", "scale"])];

    public static IReadOnlyCollection<string> RecordingKeys { get; } =
        ["enabled", "folder", "maxSize", "keepReadings", "keepResults", "resultInterval", "writeInterval"];

    /// <param name="path">The file. Paths in it count from its folder.</param>
    /// <param name="drivers">By default the wire protocols.</param>
    /// <exception cref="InputException">The file is wrong; the message has its line.</exception>
    public static StandDefinition Load(string path, DriverRegistry? drivers = null) => Parse(YamlFile.ReadText(path), path, drivers);

    /// <summary>As <see cref="Load"/>, for a text that stands for the file at <paramref name="path"/>.</summary>
    public static StandDefinition Parse(string text, string path, DriverRegistry? drivers = null, bool mayBeEmpty = false)
    {
        YamlValue stand = YamlFile.Parse(text, path).AllowKeys(Keys);
        StandDetails details = StandDetails.Read(stand);
        StandDefinition definition =
            new([.. stand.Required("devices").Items().Select(item => ReadDevice(item, drivers ?? DriverRegistry.Standard))])
            {
                Text = text,
                MayBeEmpty = mayBeEmpty,
                Details = details,
                Constants = [.. stand["constants"]?.Entries().Select(StatedValue.Read) ?? []],
                Derived = [.. stand["derived"]?.Entries().Select(ReadDerived) ?? []],
                Recording = ReadRecording(stand["recording"], path),
            };
        definition = definition with { Refresh = stand["refresh"]?.Interval(min: 0.05, max: 10) ?? definition.Refresh };
        try
        {
            return StandPlan.From(definition).Definition;
        }
        catch (DefinitionException wrong)
        {
            throw wrong.Path.Aggregate(stand, Descend).Error(wrong.Problem);
        }
    }

    private static YamlValue Descend(YamlValue value, object step) => step switch
    {
        int index when value.IsList => value.Items()[index],
        string key when value.IsMap => value[key] ?? value,
        _ => value,
    };

    private static DeviceEntry ReadDevice(YamlValue entry, DriverRegistry drivers)
    {
        _ = entry.AllowKeys(DeviceKeys)["name"]?.Name();
        DeviceDefinition device = DeviceDefinition.Read(entry, drivers);
        IReadOnlyList<TypeBTerm> terms = TypeBTerm.ReadAll(entry["typeB"], $"device {device.Name}", device.Profile.Unit);
        return new(device)
        {
            Channels = [.. entry["channels"]?.Items().Select(channel => ChannelReader.Read(channel, device.Profile.Unit)) ?? []],
            Certificate = entry["certificate"] is { } certificate ? CalibrationStatus.Read(certificate) : null,
            TypeB = [.. terms.Select(term => term with { Name = $"{device.Name}: {term.Name}", BeforeScale = true })],
            UsesDataSheet = entry["dataSheet"]?.Boolean() ?? true,
        };
    }

    private static DerivedDefinition ReadDerived(YamlValue entry)
    {
        if (!entry.IsMap)
        {
            return new(new(entry.Key), entry.Text());
        }

        string formula = entry.AllowKeys(DerivedKeys).Required("formula").Text();
        return new(ChannelReader.ReadInto(new(entry.Key), entry), formula)
        {
            Align = entry["align"]?.Text(),
            InheritsWindow = entry["window"] is null,
        };
    }

    private static RecordingSettings ReadRecording(YamlValue? section, string standFile)
    {
        section?.AllowKeys(RecordingKeys);
        RecordingSettings defaults = new();
        Retention retention = new(
            section?["maxSize"]?.Bytes(min: 1_000_000) ?? defaults.Retention.MaxBytes,
            section?["keepReadings"]?.Interval(min: 1),
            section?["keepResults"]?.Interval(min: 1));
        if (retention.KeepResults < retention.KeepReadings)
        {
            throw section!.Required("keepResults").Error("results must be kept at least as long as raw readings.");
        }

        string folder =
            section?["folder"]?.FullPath() ?? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(standFile))!, "instrument-data");
        return new()
        {
            Folder = section?["enabled"]?.Boolean() == false ? null : folder,
            Retention = retention,
            ResultInterval = section?["resultInterval"]?.Interval(min: 0.1) ?? defaults.ResultInterval,
            WriteInterval = section?["writeInterval"]?.Interval(min: 0.3, max: 600) ?? defaults.WriteInterval,
        };
    }
}
