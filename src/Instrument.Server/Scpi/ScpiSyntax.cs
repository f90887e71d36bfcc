using System.Globalization;

namespace Instrument.Server.Scpi;

/// <summary>The parts of SCPI's grammar that the port needs (SCPI 1999, volume 1, chapters 6 and 7).</summary>
internal static class ScpiSyntax
{
    /// <summary>SCPI's "not a number".</summary>
    public const string Unknown = "9.91E+37";

    /// <summary>Splits at a separator, except inside quotes.</summary>
    public static List<string> Split(string text, char separator)
    {
        List<string> parts = [];
        (char quote, int start) = ('\0', 0);
        for (int i = 0; i < text.Length; i++)
        {
            quote = text[i] == quote ? '\0' : quote == '\0' && text[i] is '"' or '\'' ? text[i] : quote;
            if (text[i] == separator && quote == '\0')
            {
                parts.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        return text.Trim().Length == 0 ? parts : [.. parts, text[start..].Trim()];
    }

    /// <summary>Whether a header is a pattern such as FETCh:MEAN?, each keyword in its short (capitals) or long form.</summary>
    public static bool Matches(string header, string pattern)
    {
        (string[] given, string[] wanted) = (header.TrimStart(':').Split(':'), pattern.Split(':'));
        return given.Length == wanted.Length && given.Zip(wanted).All(pair =>
            pair.First.Equals(pair.Second, StringComparison.OrdinalIgnoreCase)
            || pair.First.Equals(string.Concat(pair.Second.Where(letter => !char.IsLower(letter))), StringComparison.OrdinalIgnoreCase));
    }

    public static string Unquote(string text) => text is ['"' or '\'', .., _] && text[^1] == text[0]
        ? text[1..^1].Replace(new string(text[0], 2), text[..1], StringComparison.Ordinal)
        : text;

    public static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Seventeen digits, which give the same double back.</summary>
    public static string Number(double? value) => value?.ToString("E16", CultureInfo.InvariantCulture) ?? Unknown;
}
