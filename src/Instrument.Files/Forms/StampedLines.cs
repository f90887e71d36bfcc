using System.Text;
using System.Text.RegularExpressions;
using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Forms;

/// <summary>
/// A terminal's log, with its own stamp before each line: <c>[2024-04-02 10:00:00] 1.5</c> or <c>10:00:00.125 -> 1.5,2.5</c>.
/// </summary>
internal static partial class StampedLines
{
    private const int LongestStamp = 40;

    public static LineForm? Find(Sample sample, FileSource source)
    {
        List<SampleLine> content = sample.Lines.FindAll(line => line.HasContent);
        List<SampleLine> bare = [];
        foreach (SampleLine line in content)
        {
            if (Cut(line.Text) is { Stamp.Length: > 0 } cut)
            {
                bare.Add(new SampleLine(Encoding.UTF8.GetBytes(cut.After), line.Number, line.Terminated));
            }
        }

        // A stamp with a separator after it is a cell like any other.
        if (2 * bare.Count <= content.Count || bare[^1].Bytes is [(byte)',' or (byte)';' or (byte)'|', ..])
        {
            return null;
        }

        char found = SeparatorGuess.FindTable(new Sample(bare), source).Separator;
        char separator = found == ReadOptions.NoSeparator ? '\t' : found;
        return new LineForm(source.Options with { Separator = separator }, text => Rewrite(text.Trim(), separator));
    }

    /// <summary>The stamp is empty if the line has none in brackets or before an arrow.</summary>
    public static (string Stamp, string After) Cut(string text)
    {
        if (Uptime().Match(text) is { Success: true } uptime)
        {
            return ($"{uptime.Groups[1].Value} ms", text[uptime.Length..]);
        }

        bool bracketed = text.StartsWith('[');
        int end = text.AsSpan(0, Math.Min(text.Length, LongestStamp)).IndexOf(bracketed ? "]" : " ->", StringComparison.Ordinal);
        string stamp = end < 0 ? "" : text[(bracketed ? 1 : 0)..end].Trim();
        bool isStamp = StampParser.TryParse(stamp, out _) || (!bracketed && Cell.TryPlain(Encoding.UTF8.GetBytes(stamp), out _));
        return isStamp ? (stamp, text[(end + (bracketed ? 1 : 3))..].Trim()) : ("", text);
    }

    /// <summary>The name of a column of such stamps. A bare number gets none, and must show by its values that it is a clock.</summary>
    public static string Title(string stamp) =>
        StampParser.TryParse(stamp, out _) ? "time" : stamp.EndsWith(" ms", StringComparison.Ordinal) ? "time [ms]" : "";

    /// <summary>Also takes a bare stamp or count, where a word follows it.</summary>
    public static (string Stamp, string After) CutBeforeWord(string text)
    {
        (string Stamp, string After) cut = Cut(text);
        for (int at = Math.Min(text.Length - 1, LongestStamp); at > 0 && cut.Stamp.Length == 0; at--)
        {
            if (char.IsLetter(text[at]) && (text[at - 1] is ' ' or '\t' or ',' or ';'))
            {
                string stamp = text[..at].TrimEnd(' ', '\t', ',', ';', ':', '-');
                cut = StampParser.TryParse(stamp, out _) || Count().IsMatch(stamp) ? (stamp, text[at..]) : cut;
            }
        }

        return cut;
    }

    // A microcontroller's log begins with a letter for the level and the milliseconds since it started: "I (1500) ".
    [GeneratedRegex(@"^[EWIDV] \((\d+)\) +")]
    private static partial Regex Uptime();

    [GeneratedRegex(@"^(\d+|\d{10}\.\d+)$")]
    private static partial Regex Count();

    // The terminal also stamps the device's greeting and its line of names, which must not become rows.
    private static string Rewrite(string text, char separator)
    {
        (string stamp, string after) = Cut(text);
        bool isWords = after.Split(separator).All(cell => WrittenValue.Parse(cell).Kind is CellKind.Text or CellKind.Empty);
        return stamp.Length == 0 ? text
            : after.Length == 0 ? ""
            : isWords ? $"time{separator}{after}"
            : $"\"{stamp}\"{separator}{after}";
    }
}
