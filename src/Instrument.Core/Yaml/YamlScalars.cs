using System.Globalization;

namespace Instrument.Core.Yaml;

/// <summary>Kinds of value that stand files have.</summary>
public static class YamlScalars
{
    private static readonly (string Suffix, double Bytes)[] Sizes = [("MIB", 1 << 20), ("GIB", 1 << 30), ("MB", 1e6), ("GB", 1e9),
        ("TB", 1e12)];

    /// <summary>Text that is shown on one line, in terminals too.</summary>
    public static bool IsName(string text) => text.Length is > 0 and <= 100 && !text.Any(char.IsControl) && text.Trim() == text;

    public static string Name(this YamlValue value) => IsName(value.Text())
        ? value.Text()
        : throw value.Error("expected 1 to 100 characters on one line, with no space at either end.");

    public static TimeSpan Interval(this YamlValue value, double min, double max = double.MaxValue) =>
        value.Seconds() is var seconds && seconds >= min && seconds <= max
        ? TimeSpan.FromSeconds(seconds)
        : throw value.Error(
            seconds < min ? $"{value.Text()} is too short. The least is {min}s." : $"{value.Text()} is too long. The most is {max}s.");

    public static long Bytes(this YamlValue value, long min)
    {
        string text = value.Text().ToUpperInvariant();
        (string? suffix, double scale) = Sizes.FirstOrDefault(size => text.EndsWith(size.Suffix, StringComparison.Ordinal));
        return suffix is not null && Number.TryParse(text.AsSpan(0, text.Length - suffix.Length), out double count) && count * scale >= min
            && count * scale < 1e15
            ? (long)(count * scale)
            : throw value.Error($"'{value.Text()}' is not a size of {min / 1e6}MB or more. Write it as 500MB or 20GB.");
    }

    public static DateOnly Date(this YamlValue value) => Date(value.Text(), value.Error);

    public static DateOnly Date(string text, Func<string, InputException> error) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
        ? date
        : throw error($"'{text}' is not a date. Write it as 2026-03-14.");
}
