using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Instrument.Core.Yaml;

/// <summary>YAML reads [8,008, 8,006] as four whole numbers. Only the spacing, or a leading zero, shows that two were meant.</summary>
internal static class DecimalComma
{
    /// <summary>The first number of a list that seems to have been split at its comma.</summary>
    public static string? In(YamlSequenceNode list)
    {
        IList<YamlNode> items = list.Children;
        int[] joined = [.. Enumerable.Range(0, Math.Max(items.Count - 1, 0)).Where(i => AreJoined(items[i], items[i + 1]))];
        bool arePairs = items.Count > 2 && joined.Zip(joined.Skip(1)).All(next => next.Second > next.First + 1);
        return joined.Where(i => arePairs || items[i + 1].ToString() is ['0', >= '0' and <= '9', ..])
            .Select(i => $"{items[i]},{items[i + 1]}").FirstOrDefault();
    }

    private static bool AreJoined(YamlNode first, YamlNode second) =>
        second.Start.Index == first.End.Index + 1
        && first is YamlScalarNode { Style: ScalarStyle.Plain, Value: { } whole } && whole.TrimStart('-', '+') is [_, ..] digits
        && digits.All(char.IsAsciiDigit)
        && second is YamlScalarNode { Style: ScalarStyle.Plain, Value: [>= '0' and <= '9', ..] fraction }
        && !fraction.Contains('.', StringComparison.Ordinal);
}
