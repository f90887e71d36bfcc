namespace Instrument.Core.Yaml;

public static class YamlLists
{
    /// <summary>The items of a list; a single value as a list of one; nothing for an absent key.</summary>
    public static IReadOnlyList<YamlValue> OneOrMany(this YamlValue? value) => value switch
    {
        null => [],
        { IsList: true } => value.Items(),
        _ => [value],
    };
}
