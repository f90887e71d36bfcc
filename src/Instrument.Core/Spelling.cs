namespace Instrument.Core;

/// <summary>Finds what a mistyped name was meant to be.</summary>
public static class Spelling
{
    /// <summary>The end of an error message: the nearest valid name, then the valid names if they are few.</summary>
    public static string Hint(string typed, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        string? nearest = (typed.Length >= 4 ? names.Where(name => name.Contains(typed, StringComparison.OrdinalIgnoreCase)).MinBy(name => name.Length) : null)
            ?? names.MinBy(name => Distance(typed.ToUpperInvariant(), name.ToUpperInvariant()));
        return nearest is null ? "None is allowed here."
            : names.Length is 1 or > 30 ? $"Did you mean '{nearest}'?"
            : $"Did you mean '{nearest}'? Valid here: {string.Join(", ", names)}.";
    }

    /// <summary>The choice that was typed, in whatever case.</summary>
    public static string Choose(string typed, string place, params IReadOnlyCollection<string> choices) =>
        Find(typed, choices) ?? throw new InputException($"{place}: {Complaint(typed, choices)}");

    public static string? Find(string typed, IEnumerable<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(typed, StringComparison.OrdinalIgnoreCase));

    public static string Complaint(string typed, IEnumerable<string> valid) => $"'{typed}' is not known. {Hint(typed, valid)}";

    /// <summary>How many letters must be added, dropped or changed to make one word of the other.</summary>
    public static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= Math.Min(a.Length, 200); i++)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
