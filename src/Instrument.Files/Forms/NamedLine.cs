using System.Text.RegularExpressions;
using Instrument.Files.Cells;

namespace Instrument.Files.Forms;

/// <summary>A value as a cell, with its unit, and any other words that follow it.</summary>
internal readonly record struct NamedValue(string Cell, string Spare);

/// <summary>
/// One line of names and values. A line is read only if every number in it has a name, so none is dropped unseen.
/// </summary>
/// <param name="Stamp">Empty if there is none.</param>
/// <param name="Tag">What a logger puts before the names, as in <c>adc: value: 1.5</c>; empty if there is none.</param>
/// <param name="Values">By name.</param>
/// <param name="IsMarked">A colon or an equals sign shows that the words are names. Without one they could be a table's cells.</param>
internal sealed partial record NamedLine(string Stamp, string Tag, Dictionary<string, NamedValue> Values, bool IsMarked)
{
    private const string Number = @"(?>([-+−] *)?(\d+([.,]\d+)*|\.\d+)([eE][-+]?\d+)?)";
    private const string Name = @"(?<name>\p{L}((?![.,]\d)[^,;|\t"":=]){0,39}?)";
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    /// <summary>The name runs into its number, as in <c>Probe27.4</c>.</summary>
    public bool IsJoined { get; private init; }

    /// <summary>Null unless the whole line is names with values, and one of those is a number or stands for one.</summary>
    public static NamedLine? Parse(string text)
    {
        (string stamp, string rest) = StampedLines.CutBeforeWord(text.Trim());
        rest = rest.TrimStart('>', ' ');
        if (rest.Length == 0 || !char.IsLetter(rest[0]))
        {
            return null;
        }

        bool isMarked = rest.AsSpan().ContainsAny(':', '=');
        if (!isMarked && Joined().Match(rest) is { Success: true } joined
            && WrittenValue.Parse(joined.Groups["value"].Value) is { IsValue: true } cell
            && (cell.Mark != '\0' || StampedLines.Title(stamp).Length > 0))
        {
            return new(
                stamp, "", new() { [joined.Groups["name"].Value] = new(joined.Groups["value"].Value, "") }, false)
            { IsJoined = true };
        }

        Match tag = TagBeforeName().Match(rest);
        Dictionary<string, NamedValue> values = [];
        for (int at = tag.Length; at < rest.Length;)
        {
            Match field = MarkedField().Match(rest, at) is { Success: true } marked ? marked : PlainField().Match(rest, at);
            if (!field.Success)
            {
                return rest.AsSpan(at).ContainsAnyInRange('0', '9') ? null : Finish();
            }

            at = field.Index + field.Length;
            string value = field.Groups["value"].Value;
            string after = Words().Match(rest, at).Value;
            string[] words = after.Split(' ', StringSplitOptions.RemoveEmptyEntries);

            // Unless a separator follows, the last word is the next name, and so are any before it that are no unit.
            bool runsOn = at + after.Length < rest.Length && rest[at + after.Length] is not (',' or ';' or '|' or '\t');
            int free = Math.Max(words.Length - (runsOn ? 1 : 0), 0);
            int used = Enumerable.Range(1, Math.Min(free, 2))
                .LastOrDefault(count => WrittenUnit.Known(string.Join(' ', words[..count])) is not null);

            // An unknown word that touches the number, as in 4k7, is part of the value, and leaves it unreadable.
            used = used == 0 && free > 0 && after[0] != ' ' ? 1 : used;
            string spare = runsOn ? "" : string.Join(' ', words[used..]);
            if (!values.TryAdd(field.Groups["name"].Value.Trim(), new($"{value} {string.Join(' ', words[..used])}".Trim(), spare)))
            {
                return null;
            }

            at += !runsOn ? after.Length : used == 0
                ? 0
                : after.IndexOf(words[used - 1], StringComparison.Ordinal) + words[used - 1].Length;
        }

        return Finish();

        NamedLine? Finish() =>
            values.Values.Any(value => WrittenValue.Parse(value.Cell).IsValue) ? new(stamp, tag.Groups["tag"].Value, values, isMarked)
                : null;
    }

    // "Mar 4 23:59" is a time. A value that is no number, such as ON or 10:00:00, runs to the next blank.
    [GeneratedRegex(@"\G[ \t,;|]*" + Name + @"(?!(?<= \d\d):[0-5]\d) *[:=][ \t]*(?<value>" + Number + @"(?![-+:=.\d])|[^\s,;|]+(?<![:=]))(?![:=])", Options)]
    private static partial Regex MarkedField();

    // After a bare name, a dash that stands apart may be a sign or a separator, so it is not read.
    [GeneratedRegex(@"\G[ \t,;|]*" + Name + @"(?<![-+− ])[ \t]+(?![-+−] )(?<value>" + Number + @")(?![-+:=.\d])", Options)]
    private static partial Regex PlainField();

    [GeneratedRegex(@"\G *([^\s\d,;|:=+\-−.][^\s,;|:=]*( +|(?=[,;|:=\t]|$)))*", Options)]
    private static partial Regex Words();

    [GeneratedRegex(@"^(?<tag>\p{L}[\w.-]*): +(?=\p{L}\w* *[:=]|\p{L}[^:=]{0,39}[ \t][-+]?\d[^:=]*$)", Options)]
    private static partial Regex TagBeforeName();

    [GeneratedRegex(@"^(?<name>\p{L}[\p{L}_]{0,39})(?<value>([-+] *)?\d+(\.\d+)?([eE][-+]?\d+)?[^\d,;|\t]{0,12})$", Options)]
    private static partial Regex Joined();
}
