using Instrument.Core.Yaml;
using Instrument.Recording;

namespace Instrument.Service.Configuration;

/// <summary>The stand file's <c>recording</c> section.</summary>
/// <param name="Folder">Where to record; null for nowhere.</param>
/// <param name="Retention">What to keep.</param>
/// <param name="ResultInterval">The time between a channel's stored results.</param>
internal sealed record RecordingSettings(string? Folder, Retention Retention, TimeSpan ResultInterval)
{
    public static readonly string[] Keys = ["enabled", "folder", "maxSize", "keepReadings", "keepResults", "resultInterval"];

    public static RecordingSettings Read(YamlValue? section, string standFile)
    {
        section?.AllowKeys(Keys);
        Retention retention = new(
            section?["maxSize"]?.Bytes(least: 1_000_000) ?? new Retention().MaxBytes, section?["keepReadings"]?.Interval(least: 1), section?["keepResults"]?.Interval(least: 1));
        if (retention.KeepResults < retention.KeepReadings)
        {
            throw section!.Required("keepResults").Error("results must be kept at least as long as raw readings.");
        }

        string folder = section?["folder"]?.FullPath() ?? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(standFile))!, "instrument-data");
        return new(section?["enabled"]?.Boolean() == false ? null : folder, retention, section?["resultInterval"]?.Interval(least: 0.1) ?? TimeSpan.FromSeconds(10));
    }
}
