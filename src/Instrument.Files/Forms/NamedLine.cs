using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Forms;

/// <summary>One line of names and values. The stamp is empty if there is none.</summary>
internal sealed record NamedLine(string Stamp, Dictionary<string, string> Values)
{
    private const int LongestName = 40;

    /// <summary>Null unless the whole line is names with values, and one of those is a number or stands for one.</summary>
    public static NamedLine? Parse(string text)
    {
        (string stamp, string after) = StampedLines.CutBeforeWord(text);
        string[] parts = after.TrimStart('>').Split(after.Contains('=', StringComparison.Ordinal) ? '=' : ':');
        Dictionary<string, string> values = [];
        string name = parts[0].Trim();
        for (int i = 1; i < parts.Length; i++)
        {
            // "Mar 4 23:59" is a time.
            bool isClock = name is [.., ' ', >= '0' and <= '9', >= '0' and <= '9'] && parts[i] is [>= '0' and <= '5', >= '0' and <= '9', ..];
            if (isClock || !IsName(name) || !TryCut(parts[i].Trim(), i == parts.Length - 1, out string value, out string next) || !values.TryAdd(name, value))
            {
                return null;
            }

            name = next;
        }

        return values.Values.Any(cell => WrittenValue.Parse(cell).IsValue) ? new NamedLine(stamp, values) : null;
    }

    private static bool IsName(string name) => name.Length is > 0 and <= LongestName && char.IsLetter(name[0]) && !name.AsSpan().ContainsAny(",;|\t\"");

    // Between two colons stand a value, perhaps its unit, and the next name.
    private static bool TryCut(string part, bool isLast, out string value, out string next)
    {
        int end = EndOfValue(part);
        string[] words = part[..end].Replace("*C", "°C", StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool endsInName = !isLast && end == part.Length;
        int used = Math.Min(words.Length, words.Length > (endsInName ? 2 : 1) && UnitTable.IsKnown(words[1]) ? 2 : 1);
        string spare = string.Join(' ', words.Skip(used));
        value = string.Join(' ', words.Take(used));
        next = endsInName ? spare : part[end..].Trim(' ', '\t', ',', ';', '|');

        // A number without a name would be lost.
        return (endsInName || !spare.Any(char.IsAsciiDigit)) && !(isLast && next.Any(char.IsAsciiDigit));
    }

    private static int EndOfValue(string part)
    {
        for (int at = 0; at < part.Length; at++)
        {
            bool insideNumber = at + 1 < part.Length && char.IsAsciiDigit(part[at + 1]);
            if ((part[at] is '\t' or ';' or '|') || (part[at] == ',' && !insideNumber))
            {
                return at;
            }
        }

        return part.Length;
    }
}
