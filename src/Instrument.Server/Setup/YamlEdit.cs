using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Instrument.Core;
using YamlDotNet.Core;

namespace Instrument.Server.Setup;

/// <summary>
/// Changes values in a YAML text and leaves every other character alone, since no library keeps comments and layout. Each change is
/// read back, and refused unless it did just what was meant.
/// </summary>
internal static partial class YamlEdit
{
    private const string ByHand = "This part of the stand file is written in a way that the page cannot change safely. Use a text editor.";

    /// <summary>Gives a key or an index its value, and makes the maps that lead to it. The index after a list's last appends.</summary>
    public static string Set(string text, object[] path, JsonNode value)
    {
        YamlSpan root = YamlSpan.Parse(text);
        if (Find(root, path[..^1]) is not { } parent)
        {
            return Set(text, path[..^1], path[^1] is string key ? new JsonObject { [key] = value } : new JsonArray(value));
        }

        YamlSpan? old = Find(root, path);
        if (old is not null && JsonNode.DeepEquals(old.ToJson(), value))
        {
            return text;
        }

        string edited = old is null ? Insert(text, parent, path[^1] as string, value) : Replace(text, old, value);
        return Verified(edited, root, path, value);
    }

    /// <summary>A map that is left empty goes too.</summary>
    public static string Remove(string text, object[] path)
    {
        YamlSpan root = YamlSpan.Parse(text);
        if (Find(root, path) is not { } old || Find(root, path[..^1]) is not { } parent)
        {
            return text;
        }

        if (parent.Children.Count == 1)
        {
            return parent.IsMap ? Remove(text, path[..^1]) : Set(text, path[..^1], new JsonArray());
        }

        (int start, int end) = (old.Key?.Start ?? (parent.IsFlow ? old.Start : text.LastIndexOf('-', old.Start - 1)), old.End);
        (string before, string after) = (text[..start], text[end..]);
        if (parent.IsFlow)
        {
            bool isFollowed = after.TrimStart(' ').StartsWith(',');
            (before, after) = isFollowed ? (before, after.TrimStart(' ')[1..].TrimStart(' ')) : (before.TrimEnd(' ').TrimEnd(','), after);
        }
        else if (before.TrimEnd(' ').EndsWith('\n') && after.TrimStart(' ') is "" or ['\n', ..])
        {
            (before, after) = (before.TrimEnd(' ')[..^1], after.TrimStart(' '));
        }

        return Verified(before + after, root, path, null);
    }

    /// <summary>
    /// Writes a form's texts into a map; an empty one removes its key. What stays is set before the rest goes, so no map is made anew.
    /// </summary>
    public static string Fill(string text, object[] map, IEnumerable<(object[] Path, string? Text)> values) =>
        values.OrderBy(value => string.IsNullOrEmpty(value.Text)).Aggregate(text, (edited, value) => string.IsNullOrEmpty(value.Text)
            ? Remove(edited, [.. map, .. value.Path])
            : Set(edited, [.. map, .. value.Path], value.Text));

    private static YamlSpan? Find(YamlSpan root, object[] path) => path.Aggregate(
        (YamlSpan?)root,
        (span, step) => span?.Child(step) is var child && child is { IsShared: true } ? throw new InputException(ByHand) : child);

    private static string Replace(string text, YamlSpan old, JsonNode value) => old is { Text: null, IsFlow: false, Key: { } key }
        ? $"{text[..key.End]}: {Flow(value)}{text[old.End..]}"
        : $"{text[..old.Start]}{(old.Start == old.End ? " " : "")}{Flow(value)}{text[old.End..]}";

    private static string Insert(string text, YamlSpan parent, string? key, JsonNode value)
    {
        int Column(int index) => index - (index == 0 ? 0 : text.LastIndexOf('\n', index - 1) + 1);
        int lineEnd = text.IndexOf('\n', parent.End) is >= 0 and var found ? found : text.Length;
        if (!parent.IsFlow)
        {
            YamlSpan first = parent.Children is [var one, ..] ? one : throw new InputException(ByHand);
            string indent = new(' ', Column(first.Key?.Start ?? text.LastIndexOf('-', first.Start - 1)));
            return text.Insert(lineEnd, key is null ? Item(value, indent) : $"\n{indent}{Entry(key, value, indent)}");
        }

        // The empty list of a new stand file grows into a block, which is the easier to edit by hand.
        if (parent is { IsMap: false, Children: [], Key: { } name } && Column(name.Start) == 0)
        {
            return $"{text[..parent.Start].TrimEnd(' ')}{text[parent.End..lineEnd]}{Item(value, "  ")}{text[lineEnd..]}";
        }

        string added = key is null ? Flow(value) : $"{Scalar(key)}: {Flow(value)}";
        return parent.Children is [.., var last] ? text.Insert(last.End, $", {added}") : text.Insert(parent.End - 1, added);
    }

    private static string Item(JsonNode value, string indent) => value is JsonObject map && map.Any(pair => pair.Value is JsonArray)
        ? $"\n{indent}- {string.Join($"\n{indent}  ", map.Select(pair => Entry(pair.Key, pair.Value!, $"{indent}  ")))}"
        : $"\n{indent}- {Flow(value)}";

    private static string Entry(string key, JsonNode value, string indent) => value is JsonArray { Count: > 0 } list
        ? $"{Scalar(key)}:{string.Concat(list.Select(item => Item(item!, $"{indent}  ")))}"
        : $"{Scalar(key)}: {Flow(value)}";

    private static string Flow(JsonNode value) => value switch
    {
        JsonObject map => $"{{ {string.Join(", ", map.Select(pair => $"{Scalar(pair.Key)}: {Flow(pair.Value!)}"))} }}",
        JsonArray list => $"[{string.Join(", ", list.Select(item => Flow(item!)))}]",
        _ => Scalar(value.GetValue<string>()),
    };

    private static string Scalar(string text) =>
        text.Any(char.IsControl) ? throw new InputException("A name or a value must stand on one line, without control characters.")
        : Plain().IsMatch(text) ? text
        : $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private static string Verified(string edited, YamlSpan before, object[] path, JsonNode? value)
    {
        JsonNode expected = before.ToJson();
        JsonNode parent = path[..^1].Aggregate(expected, (node, step) => (step is int index ? node[index] : node[(string)step])!);
        switch (parent, path[^1], value?.DeepClone())
        {
            case (JsonObject map, string key, null):
                map.Remove(key);
                break;
            case (JsonObject map, string key, var given):
                map[key] = given;
                break;
            case (JsonArray list, int index, null):
                list.RemoveAt(index);
                break;
            case (JsonArray list, int index, var given) when index < list.Count:
                list[index] = given;
                break;
            case (JsonArray list, _, var given):
                list.Add(given);
                break;
        }

        try
        {
            return JsonNode.DeepEquals(YamlSpan.Parse(edited).ToJson(), expected) ? edited : throw new InputException(ByHand);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(ByHand, error);
        }
    }

    [GeneratedRegex(@"\A-?[\w°/.+][\w°/.+-]*\z")]
    private static partial Regex Plain();
}
