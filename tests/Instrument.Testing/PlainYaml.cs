using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Testing;

public static class PlainYaml
{
    /// <summary>As an editor that checks against a schema sees it.</summary>
    public static object Of(YamlValue value) => value switch
    {
        { IsMap: true } => value.Entries().ToDictionary(entry => entry.Key, Of),
        { IsList: true } => value.Items().Select(Of).ToArray(),
        _ when Number.TryParse(value.Text(), out double number) => number,
        _ when bool.TryParse(value.Text(), out bool truth) => truth,
        _ => value.Text(),
    };
}
