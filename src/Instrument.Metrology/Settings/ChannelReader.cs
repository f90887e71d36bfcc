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
    /// <param name="entry">The entry.</param>
    /// <param name="deviceUnit">What the device's profile says that it sends.</param>
    public static ChannelDefinition Read(YamlValue entry, string? deviceUnit = null) => entry.IsMap
        ? ReadInto(new(entry.AllowKeys(Keys).Required("name").Name()) { Field = entry["field"]?.Name() }, entry, deviceUnit)
        : new(entry.Name());

    /// <summary>Takes every key of an entry but those that say where the readings come from.</summary>
    public static ChannelDefinition ReadInto(ChannelDefinition channel, YamlValue entry, string? deviceUnit = null)
    {
        channel = channel with
        {
            Unit = entry["unit"] is { } label && label.Text().Length > 0 ? label.Name() : null,
            Window = entry["window"]?.Integer(ChannelDefinition.MinWindow, ChannelDefinition.MaxWindow) ?? channel.Window,
            Scale = entry["scale"] is { } scale ? ScaleReader.Read(scale, deviceUnit) : null,
        };
        return ReadJudging(channel, entry, channel.UnitFor(deviceUnit));
    }

    /// <summary>Takes the keys that say how readings in this unit are analysed and judged.</summary>
    public static ChannelDefinition ReadJudging(ChannelDefinition channel, YamlValue entry, string? unit) => channel with
    {
        TypeB = TypeBTerm.ReadAll(entry["typeB"], $"channel {channel.Name}", unit),
        Analysis =
            AnalysisSettings.Read(name => entry[name] is { } value ? (TextOf(value), $"{value.Place}: {name}") : null).RequireUnit(unit),
        Limits = entry["limits"] is { } limits ? LimitsReader.Read(limits, unit) : new(),
    };

    private static string TextOf(YamlValue value) =>
        value.IsList ? string.Join(',', value.Items().Select(item => item.Text())) : value.Text();
}
