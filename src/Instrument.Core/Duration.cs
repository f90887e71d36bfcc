namespace Instrument.Core;

/// <summary>Lengths of time as users write them: <c>0.1s</c>, <c>20 ms</c>, <c>5min</c>, <c>30d</c>. A bare number is seconds.</summary>
public static class Duration
{
    private const double LongestSeconds = 100 * 365.25 * 86400;

    private static readonly (string Suffix, double Seconds)[] Units =
        [("ns", 1e-9), ("us", 1e-6), ("µs", 1e-6), ("μs", 1e-6), ("ms", 1e-3), ("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("d", 86400), ("", 1)];

    /// <summary>Seconds, not a TimeSpan, whose 100 ns tick would round a fast sample interval.</summary>
    public static bool TryParseSeconds(string text, out double seconds)
    {
        text = text.Trim();
        (string suffix, double scale) = Units.First(unit => text.EndsWith(unit.Suffix, StringComparison.Ordinal));
        bool isNumber = Number.TryParse(text.AsSpan(0, text.Length - suffix.Length), out double count);
        seconds = count * scale;
        return isNumber && seconds is > 0 and <= LongestSeconds;
    }

    public static double ParseSeconds(string text, string place) => TryParseSeconds(text, out double seconds)
        ? seconds
        : throw new InputException($"{place}: {Complaint(text)}");

    public static string Complaint(string text) => $"'{text}' is not a length of time above zero. Write it as 0.1s, 20ms, 5min, 2h or 30d.";
}
