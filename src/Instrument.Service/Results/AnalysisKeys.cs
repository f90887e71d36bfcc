using Instrument.Core.Yaml;

namespace Instrument.Service.Results;

/// <summary>The analysis settings among the keys of a channel in a stand file.</summary>
internal static class AnalysisKeys
{
    public static IReadOnlyList<string> Names => AnalysisSettings.Names;

    public static AnalysisSettings Read(YamlValue channel) => AnalysisSettings.Read(name => channel[name] is { } value
        ? (value.IsList ? string.Join(',', value.Items().Select(item => item.Text())) : value.Text(), $"{value.Place}: {name}")
        : null);
}
