using Instrument.Core;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Metrology.Text;

/// <summary>Rates of drift as engineers write them: µV/h, ppm/year.</summary>
public static class Rates
{
    private const double Year = 365.25 * 86400;

    /// <summary>
    /// Such as <c>(2.10 ± 0.31) µV/h, or (0.210 ± 0.031) ppm/h</c>, in a unit of time that suits the span that was measured.
    /// </summary>
    /// <param name="rate">Per second, or per reading where <paramref name="span"/> is null.</param>
    /// <param name="halfWidth">Its expanded uncertainty.</param>
    /// <param name="unit">Of the readings.</param>
    /// <param name="level">Their mean, for the relative rate.</param>
    /// <param name="span">The seconds that they cover.</param>
    public static string Write(double rate, double halfWidth, string? unit, double? level, double? span)
    {
        (double seconds, string per) = span switch
        {
            null => (1, "reading"),
            < 60 => (1, "s"),
            < 600 => (60, "min"),
            < 2 * 86400 => (3600, "h"),
            < 7 * 86400 => (86400, "d"),
            _ => (Year, "year"),
        };
        return Per(rate * seconds, halfWidth * seconds, unit, level, per);
    }

    /// <summary>The same per year, however short the span; null where a relative rate means nothing.</summary>
    public static string? RelativePerYear(double rate, double halfWidth, string? unit, double level) =>
        RelativePer(rate * Year, halfWidth * Year, unit, level, "year");

    /// <summary>A change of the readings for each unit of something else, such as <c>µV/K</c>.</summary>
    public static string Per(double change, double halfWidth, string? unit, double? level, string per)
    {
        (string? suited, int exponent) = UnitRules.Suited(Math.Max(Math.Abs(change), halfWidth), unit);
        double scale = Math.Pow(10, exponent);
        string absolute = InOneUnit(change * scale, halfWidth * scale, string.IsNullOrEmpty(suited) ? $"per {per}" : $"{suited}/{per}");
        return level is double mean && RelativePer(change, halfWidth, unit, mean, per) is { } relative
            ? $"{absolute}, or {relative}"
            : absolute;
    }

    /// <summary>
    /// Such as <c>2e-6/h</c>, <c>0.1/10min</c>, <c>5uV/d</c> or <c>2ppm/year</c>, per second. A guess of the time could be wrong by 3600.
    /// </summary>
    public static Size Parse(string text, string place, string? unit)
    {
        if (text.Split('/', StringSplitOptions.TrimEntries) is not [string amount, [_, ..] time] || Seconds(time) is not double seconds)
        {
            throw new InputException($"{place}: '{text}' is not a rate of drift. Write it with its time, as 2e-6/h, 5uV/d or 2ppm/year.");
        }

        Size change = Quantity.Parse(amount, place).Positive().SizeIn(unit);
        return change with { Value = change.Value / seconds };
    }

    private static double? Seconds(string time) => time switch
    {
        "year" or "yr" or "y" or "a" => Year,
        "day" => 86400,
        _ => Duration.TryParseSeconds(char.IsLetter(time[0]) ? $"1{time}" : time, out double seconds) ? seconds : null,
    };

    private static string? RelativePer(double change, double halfWidth, string? unit, double level, string per)
    {
        double size = Math.Max(Math.Abs(change), halfWidth) / Math.Abs(level);
        (double scale, string ratio) = RatioUnit(size < 0.01 ? Math.Min(size, 1e-6) : size);
        return UnitRules.HasRatios(unit) && size < 0.1
            ? InOneUnit(change / Math.Abs(level) * scale, halfWidth / Math.Abs(level) * scale, $"{ratio}/{per}")
            : null;
    }

    private static string InOneUnit(double value, double halfWidth, string unit) => Round(value, halfWidth) switch
    {
        (_, null, _) => Digits(value, 3, unit),
        (var text, var u, var power) => $"({text} ± {u}) {(power is null ? "" : $"{power} ")}{unit}",
    };
}
