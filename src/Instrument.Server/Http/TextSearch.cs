using System.Globalization;

namespace Instrument.Server.Http;

/// <summary>
/// Finds words whatever their case and accents. The program runs without culture data, so it folds the Latin letters itself.
/// </summary>
internal sealed class TextSearch(string? words)
{
    private const string Marked = "àáâãäåāăąçćčďèéêëēėęěğìíîïīıłñńňòóôõöøōőŕřśşšţťùúûüūůűýÿźżž\u00b5\u03bc";
    private const string Plain = "aaaaaaaaacccdeeeeeeeegiiiiiilnnnoooooooorrsssttuuuuuuuyyzzzuu";

    private readonly string[] _words = Fold(words ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public bool IsEmpty => _words.Length == 0;

    /// <summary>Whether each word is in one of the texts.</summary>
    public bool Finds(params string?[] texts) =>
        IsEmpty || (Fold(string.Join('\n', texts)) is var all && _words.All(word => all.Contains(word, StringComparison.Ordinal)));

    private static string Fold(string text) => string.Concat(text.ToLowerInvariant()
        .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)
        .Select(letter => Marked.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index ? Plain[index] : letter));
}
