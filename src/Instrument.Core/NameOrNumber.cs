using System.Globalization;

namespace Instrument.Core;

/// <summary>Finds a channel that a user gave by its name, or by its number from 1.</summary>
public static class NameOrNumber
{
    /// <summary>The index, or null if there is none. A name wins over a number.</summary>
    public static int? Find(string text, IReadOnlyList<string> names)
    {
        for (int index = 0; index < names.Count; index++)
        {
            if (names[index] == text)
            {
                return index;
            }
        }

        return FindNumber(text, names.Count);
    }

    public static int? FindNumber(string text, int count) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count
            ? number - 1
            : null;
}
