using Instrument.Core.Yaml;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Scales;

namespace Instrument.Metrology.Settings;

/// <summary>Reads a channel's keys in a stand file.</summary>
public static class ChannelReader
{
    public static IReadOnlyCollection<string> Keys { get; } =
        ["name", "field", "unit", "window", "scale", "limits", "typeB", .. AnalysisSettings.Names];

    /// <summary>An entry of a device's <c>channels</c>.</summary>
    public static ChannelDefinition Read(YamlValue entry) => entry.IsMap
        ? ReadInto(new(entry.AllowKeys(Keys).Required("name").Name()) { Field = entry["field"]?.Name() }, entry)
        : new(entry.Name());

    /// <summary>Takes every key of an entry but those that say where the readings come from.</summary>
    public static ChannelDefinition ReadInto(ChannelDefinition channel, YamlValue entry) => channel with
    {
        Unit = entry["unit"] is { } unit && unit.Text().Length > 0 ? unit.Name() : null,
        Window = entry["window"]?.Integer(ChannelDefinition.MinWindow, ChannelDefinition.MaxWindow) ?? channel.Window,
        Scale = entry["scale"] is { } scale ? ScaleReader.Read(scale) : null,
        TypeB = TypeBTerm.ReadAll(entry["typeB"], $"channel {channel.Name}"),
        Analysis = AnalysisSettings.Read(name => entry[name] is { } value ? (TextOf(value), $"{value.Place}: {name}") : null),
        Limits = entry["limits"] is { } limits ? LimitsReader.Read(limits) : new(),
    };

    private static string TextOf(YamlValue value) => value.IsList ? string.Join(',', value.Items().Select(item => item.Text())) : value.Text();
}
