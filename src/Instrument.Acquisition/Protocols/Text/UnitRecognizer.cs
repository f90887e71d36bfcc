using System.Text;
using System.Text.Unicode;
using Instrument.Core.Units;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Tells the units that may follow a number in a line from other words, so that "3 retries" is no reading.</summary>
internal sealed class UnitRecognizer
{
    private const int MaxLength = 16;
    private const int MaxRemembered = 64;

    // Looking a unit up allocates, and a stream repeats the same few.
    private readonly HashSet<string> _remembered = new(StringComparer.Ordinal);

    public bool Contains(ReadOnlySpan<byte> text)
    {
        Span<char> letters = stackalloc char[MaxLength];
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).TryGetChars(text, letters, out int length)
            && (_remembered.GetAlternateLookup<ReadOnlySpan<char>>().Contains(letters[..length]) || LookUp(letters[..length].ToString()));
    }

    private bool LookUp(string word)
    {
        // A bare prefix, as in 4.7k, would be a factor. A time in words is part of a sentence, such as "5 seconds".
        bool isUnit = UnitTable.IsKnown(word) && UnitTable.Split(word).Base.Length > 0
            && (word.Length <= 3 || UnitTable.Seconds(word) is null);
        if (isUnit && _remembered.Count < MaxRemembered)
        {
            _remembered.Add(word);
        }

        return isUnit;
    }
}
