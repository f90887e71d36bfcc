using Instrument.Core;

namespace Instrument.Files;

/// <summary>The file being read: its name for messages, the user's options, and the remarks gathered on the way.</summary>
internal sealed record FileSource(string Name, ReadOptions Options)
{
    /// <summary>Bytes of text to expect, or 0 if unknown.</summary>
    public long Length { get; init; }

    public Action? Advanced { get; init; }

    /// <summary>The number of the first line: 0 where the line of names is made up and stands in no file.</summary>
    public int FirstLine { get; init; } = 1;

    /// <summary>An interval that the format itself holds.</summary>
    public double? Interval { get; init; }

    public List<string> Remarks { get; } = [];

    public InputException Error(string problem) => new($"{Name}: {problem}");

    public InputException Error(long line, string problem) => new($"{Name}:{line}: {problem}");

    /// <summary>A piece of the file, short and without control characters, fit to stand in a message.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 60 ? text[..60] + "…" : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
