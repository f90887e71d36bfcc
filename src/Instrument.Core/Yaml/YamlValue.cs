using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace Instrument.Core.Yaml;

/// <summary>A value in a user's YAML file that knows its place, so that every complaint names the file and line.</summary>
public sealed class YamlValue(YamlNode node, string file, string key)
{
    public string File => file;

    /// <summary>The key that the value, or the list that holds it, stands under.</summary>
    public string Key => key;

    /// <summary>The file and line, as messages begin.</summary>
    public string Place => $"{file}:{node.Start.Line}";

    public bool IsMap => node is YamlMappingNode;

    public bool IsList => node is YamlSequenceNode;

    /// <summary>The value of a key, or null where the key is absent.</summary>
    public YamlValue? this[string name] => Entries().FirstOrDefault(entry => entry.Key == name);

    public InputException Error(string problem) => new(key.Length == 0 ? $"{Place}: {problem}" : $"{Place}: {key}: {problem}");

    public YamlValue Required(string name) => this[name] ?? throw Error($"the key '{name}' is missing. Add it here.");

    /// <summary>Refuses every key but these: a mistyped key must never fall back to a default.</summary>
    public YamlValue AllowKeys(params IReadOnlyCollection<string> names)
    {
        foreach (YamlNode name in Map().Children.Keys.Where(name => !names.Contains(name.ToString())))
        {
            // Between braces, the comma of 1,5 ends the value and makes a key of the 5.
            string hint = name.ToString() is [>= '0' and <= '9', ..]
                ? "If it is the end of a number, write that with a decimal point."
                : Spelling.Hint(name.ToString(), names);
            throw new YamlValue(name, file, "").Error($"unknown key '{name}'. {hint}");
        }

        return this;
    }

    /// <summary>The values of a mapping in the file's order, each with its <see cref="Key"/>.</summary>
    public IEnumerable<YamlValue> Entries() => Map().Children.Select(pair => new YamlValue(pair.Value, file, pair.Key.ToString()));

    public IReadOnlyList<YamlValue> Items() =>
        node is not YamlSequenceNode list ? throw Error("expected a list, as [a, b] or as lines that begin with '- '.")
        : DecimalComma.In(list) is { } number
            ? throw Error(
                $"'{number}' would be two values. Write a number with a decimal point, and put a space after a comma between values.")
        : [.. list.Children.Select(item => new YamlValue(item, file, key))];

    public string Text() => node is YamlScalarNode { Value: { } text } ? text : throw Error("expected a single value, not a list or keys.");

    /// <summary>A path counts from the folder of the file that names it, wherever the program was started.</summary>
    public string FullPath() => Text() is { Length: > 0 } text && !text.Contains('\0', StringComparison.Ordinal)
        ? Path.GetFullPath(text, Path.GetDirectoryName(Path.GetFullPath(file))!)
        : throw Error("expected a path.");

    public double Number() => Core.Number.TryParse(Text(), out double value) ? value : throw Error(Core.Number.Complaint(Text()));

    public double Positive() => Number() is > 0 and var value ? value : throw Error($"{Text()} must be above zero.");

    public double NotNegative() => Number() is >= 0 and var value ? value : throw Error($"{Text()} must not be negative.");

    /// <summary>A whole number, decimal or as 0x1F.</summary>
    public int Integer(int least, int most)
    {
        string text = Text();
        bool parsed = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            ? long.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long value)
            : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);
        return parsed && value >= least && value <= most
            ? (int)value
            : throw Error($"'{text}' is not a whole number from {least} to {most}.");
    }

    public bool Boolean() => Text().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw Error($"'{Text()}' is neither true nor false."),
    };

    public double Seconds() => Duration.TryParseSeconds(Text(), out double seconds) ? seconds : throw Error(Duration.Complaint(Text()));

    public string Choice(params IReadOnlyCollection<string> choices) =>
        Spelling.Find(Text(), choices) ?? throw Error(Spelling.Complaint(Text(), choices));

    private YamlMappingNode Map() => node as YamlMappingNode ?? throw Error("expected keys and values, as 'name: value'.");
}
