using System.Globalization;
using System.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Text;

/// <summary>Numbers as a metrologist writes them: two digits of uncertainty, the value rounded to match, digits in threes.</summary>
public static class Notation
{
    private const int MaxDecimals = 9;

    /// <summary>Such as <c>10.000 012 3 V ± 0.000 004 1 V (95 %, k = 2.1, n_eff = 32 of 120)</c>.</summary>
    public static string Headline(Analysis result, string? unit) => result switch
    {
        { Mean: double mean, Interval: { } interval } => $"{PlusMinus(mean, interval.HalfWidth, unit)} ({Coverage(interval.P, interval.K)}, {Counts(result.NEff, result.N)})",
        { Mean: double mean } => $"{WithUnit(mean.ToString("G15", CultureInfo.InvariantCulture), unit)} (no uncertainty, n = {result.N})",
        _ => "no valid readings",
    };

    public static string Coverage(double p, double k) => $"{Percent(p)}, k = {Digits(k, 2)}";

    public static string Percent(double p) => FormattableString.Invariant($"{p * 100:G10} %");

    public static string Counts(double? nEff, long n) =>
        nEff is double effective ? $"n_eff = {(effective < 9.95 ? Digits(effective, 2) : Fixed(effective, 0))} of {Fixed(n, 0)}" : $"n = {Fixed(n, 0)}";

    public static string PlusMinus(double value, double uncertainty, string? unit) => Round(value, uncertainty) switch
    {
        (var text, null, _) => WithUnit(text, unit),
        (var text, var u, null) => $"{WithUnit(text, unit)} ± {WithUnit(u, unit)}",
        (var text, var u, var power) => WithUnit($"({text} ± {u}) {power}", unit),
    };

    /// <summary>The parts of <see cref="PlusMinus"/>: the uncertainty is null if there is none, and the power such as <c>× 10⁻⁹</c>.</summary>
    public static (string Value, string? Uncertainty, string? Power) Round(double value, double uncertainty)
    {
        if (!(uncertainty > 0 && double.IsFinite(uncertainty) && double.IsFinite(value)))
        {
            return (value.ToString("G15", CultureInfo.InvariantCulture), null, null);
        }

        int decimals = 1 - Exponent(uncertainty, 2);
        int power = Exponent(Math.Max(Math.Abs(value), uncertainty), 15);
        if ((decimals <= MaxDecimals || power >= -3) && decimals >= -3)
        {
            return (Fixed(value, decimals), Fixed(uncertainty, decimals), null);
        }

        double scale = Math.Pow(10, power);
        return (Fixed(value / scale, decimals + power), Fixed(uncertainty / scale, decimals + power), $"× 10{Superscript(power)}");
    }

    /// <summary>A number that the user gave, with all its digits.</summary>
    public static string Exact(double value, string? unit) => WithUnit(value.ToString("G15", CultureInfo.InvariantCulture), unit);

    /// <summary>A value rounded to match two digits of its uncertainty.</summary>
    public static string Matching(double value, double uncertainty, string? unit) =>
        Digits(value, uncertainty > 0 && double.IsFinite(uncertainty + value) ? Math.Clamp(Exponent(value, 15) - Exponent(uncertainty, 2) + 2, 1, 15) : 6, unit);

    /// <summary>A value to so many significant digits; a dash for none.</summary>
    public static string Digits(double? value, int digits, string? unit = null)
    {
        if (value is not double number || !double.IsFinite(number))
        {
            return "–";
        }

        int power = Exponent(number, digits);
        if (power is < -7 or > 8)
        {
            return WithUnit($"{Fixed(number / Math.Pow(10, power), digits - 1)} × 10{Superscript(power)}", unit);
        }

        return WithUnit(number == 0 ? "0" : Fixed(number, digits - 1 - power), unit);
    }

    /// <summary>A length of time in a unit that suits it, or in readings where the sample interval is unknown.</summary>
    public static string Time(double time, bool isSeconds) => !isSeconds ? Digits(time, 2, "readings") : time switch
    {
        >= 2 * 86400 => Digits(time / 86400, 2, "d"),
        >= 2 * 3600 => Digits(time / 3600, 2, "h"),
        >= 120 => Digits(time / 60, 2, "min"),
        < 1e-3 => Digits(time * 1e6, 2, "µs"),
        < 0.1 => Digits(time * 1e3, 2, "ms"),
        _ => Digits(time, 2, "s"),
    };

    /// <summary>Rounded to so many decimals (tens, hundreds for a negative number of them), with digits in threes.</summary>
    public static string Fixed(double value, int decimals)
    {
        double step = Math.Pow(10, Math.Max(-decimals, 0));
        double rounded = decimals < 0 ? Math.Round(value / step, MidpointRounding.AwayFromZero) * step : value;
        string[] parts = Math.Abs(rounded).ToString($"F{Math.Max(decimals, 0)}", CultureInfo.InvariantCulture).Split('.');
        StringBuilder text = new(value < 0 && parts.Any(part => part.AsSpan().ContainsAnyExcept('0')) ? "-" : "");
        AppendGrouped(text, parts[0], parts[0].Length % 3);
        if (parts.Length > 1)
        {
            AppendGrouped(text.Append('.'), parts[1], 0);
        }

        return text.ToString();
    }

    public static string WithUnit(string number, string? unit) => string.IsNullOrEmpty(unit) ? number : $"{number} {unit}";

    // The SI Brochure leaves four digits ungrouped.
    private static void AppendGrouped(StringBuilder text, string digits, int firstBreak)
    {
        for (int i = 0; i < digits.Length; i++)
        {
            text.Append(digits.Length > 4 && i > 0 && i % 3 == firstBreak ? " " : "").Append(digits[i]);
        }
    }

    /// <summary>The power of ten of the leading digit, after rounding: 0.0996 to two digits is 0.10.</summary>
    private static int Exponent(double value, int digits)
    {
        string text = value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
        return int.Parse(text.AsSpan(text.IndexOf('E', StringComparison.Ordinal) + 1), CultureInfo.InvariantCulture);
    }

    private static string Superscript(int power) =>
        string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
