using System.Text;
using System.Text.Unicode;

namespace Instrument.Core.Text;

/// <summary>Finds how a user's text file is encoded. Code pages are loaded only when a file needs one.</summary>
public static class TextDecoding
{
    public const string FallbackName = "windows-1252";

    /// <summary>The UTF-16 or UTF-32 encoding that a file's first bytes show, or null for text of single bytes.</summary>
    public static Encoding? DetectWide(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => DetectUnmarked(head),
    };

    /// <summary>An encoding by its name or code page number.</summary>
    public static Encoding Named(string name)
    {
        string page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(page, out int number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"--encoding: '{name}' is not known. Write it as utf-8, utf-16, windows-1250 or shift_jis.", error);
        }
    }

    /// <summary>UTF-8 where the bytes are valid as that, otherwise the Western Windows code page.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Named(FallbackName).GetString(bytes);

    /// <summary>A whole file as text, without its byte-order mark and stray NULs, and with every line ended by a line feed.</summary>
    public static string DecodeFile(ReadOnlySpan<byte> bytes)
    {
        string text = DetectWide(bytes) is { } wide ? wide.GetString(bytes) : Decode(bytes);
        return text.TrimStart('\uFEFF').TrimEnd('\u001A')
            .Replace("\0", "", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }

    // Digits and Latin letters in UTF-16 have a zero in every other byte.
    private static Encoding? DetectUnmarked(ReadOnlySpan<byte> head)
    {
        int pairs = Math.Min(head.Length, 4096) / 2;
        int little = 0;
        int big = 0;
        for (int i = 0; i < 2 * pairs; i += 2)
        {
            little += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
            big += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
        }

        return 2 * little > pairs ? Encoding.Unicode : 2 * big > pairs ? Encoding.BigEndianUnicode : null;
    }
}
