using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Instrument.Core.Units;

/// <summary>The units that may follow a number in a line. Other words are refused, so that "3 retries" is no reading.</summary>
public sealed partial class UnitSymbols
{
    private const int Longest = 16;
    private const int MostRemembered = 64;

    private const string Symbol = "([pnuµμmchkKMG]?(V|A|W|Ω|\u2126|[Oo]hms?|Hz|Pa|bar|g|N|Nm|m|s|l|L|F|H|T|S|J|Wh|Ah|VA|lx|ε)(DC|AC|dc|ac|rms)?"
        + "|([°º*]|deg)?[CF]|K|°|deg|rad|%(RH)?|pp[mb]|rpm|RPM|dB[mA]?|psi|mmHg|lux|lbs?|oz|in|min|h|counts|[Vv]olts?)";

    // The pattern is shared by all devices, and allocates whenever two of them use it at once.
    private readonly HashSet<string> _remembered = new(StringComparer.Ordinal);

    public bool Contains(ReadOnlySpan<byte> text)
    {
        Span<char> letters = stackalloc char[Longest];
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).TryGetChars(text, letters, out int length)
            && (_remembered.GetAlternateLookup<ReadOnlySpan<char>>().Contains(letters[..length]) || Recognize(letters[..length]));
    }

    [GeneratedRegex($@"^{Symbol}(/{Symbol}(\^?[23]|[²³])?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();

    private bool Recognize(ReadOnlySpan<char> word)
    {
        bool isUnit = Unit().IsMatch(word);
        if (isUnit && _remembered.Count < MostRemembered)
        {
            _remembered.Add(word.ToString());
        }

        return isUnit;
    }
}
