using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Metrology.Settings;
using Instrument.Recording;

namespace Instrument.Evaluation.Datasets;

/// <summary>
/// The channels of a stand file's text. It is not loaded as a stand: the profiles and scales that it names may be on another machine.
/// </summary>
public sealed class RecordedStand
{
    private readonly (string Name, YamlValue Entry)[] _entries;

    private RecordedStand(YamlValue stand)
    {
        IEnumerable<YamlValue> listed = stand["devices"]?.Items().SelectMany(device => device["channels"]?.Items() ?? []) ?? [];
        _entries =
        [
            .. listed.Where(entry => entry.IsMap).Select(entry => (entry.Required("name").Text(), entry)),
            .. stand["derived"]?.Entries().Where(entry => entry.IsMap).Select(entry => (entry.Key, entry)) ?? [],
        ];
    }

    /// <summary>The one in force at the end of a period, if any.</summary>
    public static RecordedStand? Of(RecordingReader recording, Period period) =>
        recording.Settings(period).FindLast(setting => setting.Kind == SettingKinds.Stand) is { Content: { Length: > 0 } text }
            ? Parse(text, "the recorded stand file")
            : null;

    public static RecordedStand Parse(string text, string name) => new(YamlFile.Parse(text, name));

    /// <summary>How a channel is analysed and judged; null if it has no keys.</summary>
    /// <param name="name">The channel.</param>
    /// <param name="unit">That of its readings, which holds where it has no label.</param>
    public ChannelDefinition? Channel(string name, string? unit)
    {
        if (Array.Find(_entries, entry => entry.Name == name).Entry is not { } keys)
        {
            return null;
        }

        string? label = keys["unit"]?.Text() is [_, ..] text ? text : null;
        return ChannelReader.ReadJudging(new(name) { Unit = label }, keys, label ?? unit);
    }
}
