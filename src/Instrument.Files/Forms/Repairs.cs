using System.Text.RegularExpressions;
using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Forms;

/// <summary>What must be mended in every line before it is cut into cells. Each repair is made only if the sample calls for it.</summary>
internal static partial class Repairs
{
    /// <summary>In the order in which they apply. Each looks at the sample as those before it have left it.</summary>
    public static IEnumerable<Func<string, string>> For(Sample sample, FileSource source)
    {
        if (sample.Lines.Exists(line => line.Bytes.Contains((byte)0x1B)))
        {
            yield return text => ColourCode().Replace(text, "");
        }

        List<string> Content() =>
            [.. sample.Lines.Where(line => line.HasContent && line.Bytes.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9'))
                .Select(line => line.Text)];

        // A column of signs that the user names holds labels, and as words they cannot pass for missing readings.
        bool hasLabels = source.Options.LabelColumn is not (null or ReadOptions.NoLabelColumn);
        if (hasLabels && Content().Exists(line => LoneSign().Matches(line).Any(sign => sign.Value == "+")))
        {
            yield return text => LoneSign().Replace(text, sign => sign.Value == "+" ? "plus" : "minus");
        }
        else if (HasSignsApart(Content(), source))
        {
            yield return JoinSigns;
        }

        if (HasCountsInBrackets(Content()))
        {
            yield return text => CountInBrackets().Replace(text, "$1 -> ");
        }

        List<string> lines = Content();
        if (source.Options is { Separator: null, DecimalMark: not ',' } && sample.DeclaredSeparator is null
            && 2 * lines.Count(HasBlankThenCommas) > lines.Count)
        {
            yield return text => (HasBlankThenCommas(text) ? FirstValue() : FirstTab()).Replace(text, "$1,");
        }
    }

    /// <summary>The sign's cell stays, empty, so that the columns keep their places under the header.</summary>
    private static string JoinSigns(string text) => SignApart().Replace(text, "${gap}${sign}");

    /// <summary>A lone dash may also mark a missing reading, or divide a stamp from its line.</summary>
    private static bool HasSignsApart(List<string> lines, FileSource source)
    {
        ILookup<bool, string> byHasSign = lines.ToLookup(line => SignApart().IsMatch(line));
        List<Match> signs = [.. byHasSign[true].SelectMany(line => SignApart().Matches(line))];
        if (signs.Count < Math.Min(2, lines.Count) || signs.Count == 0)
        {
            return false;
        }

        // A line with a missing reading has one number fewer than the others.
        static int Numbers(IEnumerable<string> all) => all.GroupBy(line => Digits().Count(line)).MaxBy(group => group.Count())!.Key;
        if (byHasSign[false].Count() > lines.Count / 10.0 && byHasSign[false].Count() > 1)
        {
            return Numbers(byHasSign[true]) == Numbers(byHasSign[false])
                && !signs.TrueForAll(sign => sign.Groups["gap"].Value.Trim().Length > 0 && sign.Groups["sign"].Value == "-");
        }

        if (signs.Exists(sign => sign.Groups["sign"].Value == "+"))
        {
            return true;
        }

        // A balance pads between its sign and its digits; a logger's dash stands between single blanks.
        bool areSigns =
            signs.TrueForAll(sign => sign.Groups["gap"].Value.Trim().Length == 0 && (sign.Index == 0 || sign.Groups["gap"].Length > 1));
        source.Remarks.Add(areSigns
            ? "A dash stands apart before a number in nearly every line, and was read as its minus sign. If it is none, remove it."
            : "A dash stands apart before a number in nearly every line, and was not read as a minus sign. If it is one, join it to its "
                + "number.");
        return areSigns;
    }

    /// <summary>An uptime in brackets begins each line. That it only rises tells it from an accountant's negative numbers.</summary>
    private static bool HasCountsInBrackets(List<string> lines)
    {
        double[] counts = [.. lines.Select(line => CountInBrackets().Match(line)).Where(count => count.Success)
            .Select(count => WrittenValue.Parse(count.Groups[1].Value).Value)];
        return counts.Length > Math.Max(0.9 * lines.Count, 3) && counts[^1] > counts[0]
            && counts.Zip(counts.Skip(1)).All(pair => pair.Second >= pair.First);
    }

    /// <summary>A stamp or a count, a blank, and then a device's own line of numbers between commas.</summary>
    private static bool HasBlankThenCommas(string text)
    {
        Match blank = FirstValue().Match(text);
        string[] values = blank.Success ? text[blank.Length..].Split(',') : [];
        return values.Length > 1 && !WrittenValue.Parse(text[blank.Length..]).IsValue
            && Array.TrueForAll(values, value => WrittenValue.Parse(value) is { IsValue: true, Grouped: false } or { Kind: CellKind.Empty })
            && (StampParser.TryParse(blank.Groups[1].Value, out _) || WrittenValue.Parse(blank.Groups[1].Value).Kind == CellKind.Number);
    }

    [GeneratedRegex(@"^[(\[] *(\d+(?:\.\d+)?)[)\]] +(?=\S)")]
    private static partial Regex CountInBrackets();

    [GeneratedRegex(@"\x1B\[[0-9;?]*[A-Za-z]")]
    private static partial Regex ColourCode();

    [GeneratedRegex(@"(?<=^|[ \t,;|:=])(?<sign>[-+−])(?<gap> *[,;|] *|[ \t]+)(?=\.?\d)", RegexOptions.ExplicitCapture)]
    private static partial Regex SignApart();

    [GeneratedRegex(@"(?<=^|[ \t,;|""])[-+−](?=$|[ \t,;|""])")]
    private static partial Regex LoneSign();

    [GeneratedRegex(@"\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^([^,]{0,47}[^,\s;])(?:[ \t]+|; *)(?=[-+]?\d[\d.eE+-]*,)")]
    private static partial Regex FirstValue();

    [GeneratedRegex(@"^([^,\t;]*)[\t;]")]
    private static partial Regex FirstTab();
}
