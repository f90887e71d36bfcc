using System.Text;
using System.Text.RegularExpressions;
using Instrument.Core.Text;
using Instrument.Files.Cells;

namespace Instrument.Files.Forms;

/// <summary>A value as a cell, with its unit, and any other words that follow it.</summary>
internal readonly record struct NamedValue(string Cell, string Spare);

/// <summary>One line of names and values. A line is read only if every number in it has a name, so none is dropped unseen.</summary>
/// <param name="Stamp">Empty if there is none.</param>
/// <param name="Tag">What a logger puts before the names, as in <c>adc: value: 1.5</c>; empty if there is none.</param>
/// <param name="Values">By name.</param>
/// <param name="IsMarked">A colon or an equals sign shows that the words are names. Without one they could be a table's cells.</param>
internal sealed partial record NamedLine(string Stamp, string Tag, Dictionary<string, NamedValue> Values, bool IsMarked)
{
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    /// <summary>The name runs into its number, as in <c>Probe27.4</c>.</summary>
    public bool IsJoined { get; private init; }

    /// <summary>The words are names, if not by a mark then as in <c>T 21.5 H 40.1</c>, where a table would take H for a unit.</summary>
    public bool ShowsNames => IsMarked || IsJoined
        || (Values.Count > 1 && Values.All(value => value is { Key: [>= 'A' and <= 'Z'], Value.Spare: "" }));

    /// <summary>As <c>ch:1,0.5</c>, where the small number more likely says whose reading follows than is one.</summary>
    public bool MayBeLabelledRow =>
        Values.First() is { Key: var name, Value.Cell: { Length: 1 or 2 } cell }
        && cell.All(char.IsAsciiDigit) && Values.ContainsKey($"{name} 2");

    public static FieldSplitter NewSplitter() => new(",;|\t ") { CommasAreAmbiguous = true, IsLenient = true };

    /// <summary>Null unless the whole line is names with values, and one of those is a number or stands for one.</summary>
    public static NamedLine? Parse(string text, FieldSplitter splitter)
    {
        (string stamp, string rest) = StampedLines.CutBeforeWord(text.Trim());
        rest = rest.TrimStart('>', ' ').Replace('\u2212', '-');
        if (rest.Length == 0 || !char.IsLetter(rest[0]))
        {
            return null;
        }

        bool isMarked = rest.AsSpan().ContainsAny(':', '=');
        if (!isMarked && Joined().Match(rest) is { Success: true } joined
            && WrittenValue.Parse(joined.Groups["value"].Value) is { IsValue: true } cell
            && (cell.Mark != '\0' || StampedLines.Title(stamp).Length > 0))
        {
            NamedValue only = new(joined.Groups["value"].Value, "");
            return new(stamp, "", new() { [joined.Groups["name"].Value] = only }, false) { IsJoined = true };
        }

        Match tag = TagBeforeName().Match(rest);
        return Read(Encoding.UTF8.GetBytes(rest[tag.Length..]), splitter, isMarked) is { } values
            && values.Values.Any(value => WrittenValue.Parse(value.Cell).IsValue)
            ? new(stamp, tag.Groups["tag"].Value, values, isMarked)
            : null;
    }

    private static Dictionary<string, NamedValue>? Read(byte[] line, FieldSplitter splitter, bool isMarked)
    {
        string Text(Range range) => Encoding.UTF8.GetString(line.AsSpan(range));
        Field[] fields = new Field[line.Length];
        Dictionary<string, NamedValue> values = [];
        (string label, string name, int place) = ("", "", 0);
        foreach (Field field in fields.AsSpan(0, splitter.Split(line, fields)))
        {
            string cell = $"{Text(field.Value)} {Text(field.Unit)}".Trim();
            if (field.HasLabel)
            {
                name = label = Text(field.Label).Trim().TrimStart('>');
                place = 1;
                if (!Name().IsMatch(label) || cell is [.., ':' or '='] || Clock().IsMatch(Text(field.Label.Start..field.Value.End)))
                {
                    return null;
                }
            }
            else if (place == 0)
            {
                return null;
            }
            else if (cell is [not ((>= '0' and <= '9') or '-' or '+' or '.'), ..] && WrittenValue.Parse(cell).Kind is CellKind.Text)
            {
                values[name] = values[name] with { Spare = $"{values[name].Spare} {cell}".Trim() };
                continue;
            }
            else if (isMarked && WrittenValue.Parse(values[label].Cell).IsValue && !EndsInNumber().IsMatch(label)
                && cell is not ("-" or "+"))
            {
                // The further numbers of "accel: 0.1, 0.2, 9.8".
                name = $"{label} {++place}";
            }
            else
            {
                return line.AsSpan(field.Value.Start).ContainsAnyInRange((byte)'0', (byte)'9') ? null : values;
            }

            if (!values.TryAdd(name, new NamedValue(cell, "")))
            {
                return null;
            }
        }

        return values;
    }

    [GeneratedRegex(@"^\p{L}[^""]{0,39}$", Options)]
    private static partial Regex Name();

    // As in "Mar 4 23:59".
    [GeneratedRegex(@"^[^:=]* \d\d:[0-5]\d", Options)]
    private static partial Regex Clock();

    [GeneratedRegex(@" \d+$", Options)]
    private static partial Regex EndsInNumber();

    [GeneratedRegex(@"^(?<tag>\p{L}[\w.-]*): +(?=\p{L}\w* *[:=]|\p{L}[^:=]{0,39}[ \t][-+]?\d[^:=]*$)", Options)]
    private static partial Regex TagBeforeName();

    [GeneratedRegex(@"^(?<name>\p{L}[\p{L}_]{0,39})(?<value>([-+] *)?\d+(\.\d+)?([eE][-+]?\d+)?[^\d,;|\t]{0,12})$", Options)]
    private static partial Regex Joined();
}
