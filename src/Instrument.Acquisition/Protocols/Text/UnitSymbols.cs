using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>The units that may follow a number in a line. Other words are refused, so that "3 retries" is no reading.</summary>
internal static partial class UnitSymbols
{
    private const int Longest = 16;

    private const string Symbol = "([pnuµμmchkKMG]?(V|A|W|Ω|\u2126|[Oo]hms?|Hz|Pa|bar|g|N|Nm|m|s|l|L|F|H|T|S|J|Wh|Ah|VA|lx|ε)(DC|AC|dc|ac|rms)?"
        + "|([°º*]|deg)?[CF]|K|°|deg|rad|%(RH)?|pp[mb]|rpm|RPM|dB[mA]?|psi|mmHg|lux|lbs?|oz|in|min|h|counts|[Vv]olts?)";

    public static bool Contains(ReadOnlySpan<byte> text)
    {
        Span<char> letters = stackalloc char[Longest];
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).TryGetChars(text, letters, out int length) && Unit().IsMatch(letters[..length]);
    }

    [GeneratedRegex($@"^{Symbol}(/{Symbol}(\^?[23]|[²³])?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();
}
