using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Metrology.Settings;
using Instrument.Recording;

namespace Instrument.Evaluation.Datasets;

/// <summary>The channels of a stand file's text. It is not loaded as a stand: the profiles that it names may be on another machine.</summary>
public static class RecordedStand
{
    /// <summary>Those in force at the end of a period.</summary>
    public static IReadOnlyList<ChannelDefinition> Channels(RecordingReader recording, Period period) =>
        recording.Settings(period).FindLast(setting => setting.Kind == SettingKinds.Stand) is { Content: { Length: > 0 } text }
            ? Channels(text, "the recorded stand file")
            : [];

    public static IReadOnlyList<ChannelDefinition> Channels(string text, string name)
    {
        YamlValue stand = YamlFile.Parse(text, name);
        IEnumerable<YamlValue> listed = stand["devices"]?.Items().SelectMany(device => device["channels"]?.Items() ?? []) ?? [];
        IEnumerable<YamlValue> derived = stand["derived"]?.Entries().Where(entry => entry.IsMap) ?? [];
        return [.. listed.Select(ChannelReader.Read), .. derived.Select(entry => ChannelReader.ReadInto(new(entry.Key), entry))];
    }
}
