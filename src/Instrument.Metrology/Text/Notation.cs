using System.Globalization;
using System.Text;
using Instrument.Core.Units;
using Instrument.Statistics;

namespace Instrument.Metrology.Text;

/// <summary>Numbers as a metrologist writes them: two digits of uncertainty, the value rounded to match, digits in threes.</summary>
public static class Notation
{
    private const int MaxDecimals = 9;

    /// <summary>
    /// Such as <c>10.000 012 3 V ± 4.1 µV (0.41 ppm; 95 %, k = 2.1, n_eff = 32 of 120)</c>. Its n_eff is the interval's own.
    /// </summary>
    public static string Headline(Analysis result, string? unit) => result switch
    {
        { Mean: double mean, Interval: { } interval } =>
            Stated(mean, interval.HalfWidth, unit, $"{Coverage(interval.P, interval.K)}, {Counts(interval.NEff, result.N)}"),
        { Mean: double mean } => $"{Exact(mean, unit)} (no uncertainty, n = {result.N})",
        _ => "no valid readings",
    };

    /// <summary>A value and its uncertainty, with the relative one and a remark in brackets.</summary>
    public static string Stated(double value, double uncertainty, string? unit, string remark) =>
        $"{PlusMinus(value, uncertainty, unit)} ({(Relative(uncertainty, value, unit) is { } relative ? $"{relative}; " : "")}{remark})";

    /// <summary>Such as <c>0.25 ppm</c>; null where the unit has no ratios, or the value is too near zero for one.</summary>
    public static string? Relative(double amount, double value, string? unit)
    {
        double ratio = Math.Abs(amount / value);
        (double scale, string symbol) = RatioUnit(ratio);
        return UnitRules.HasRatios(unit) && ratio is > 0 and < 0.1 ? Digits(ratio * scale, 2, symbol) : null;
    }

    /// <summary>What a ratio of this size is written in, and multiplied by.</summary>
    public static (double Scale, string Symbol) RatioUnit(double ratio) => ratio switch
    {
        < 1e-8 => (1e9, "ppb"),
        < 1e-3 => (1e6, "ppm"),
        _ => (100, "%"),
    };

    public static string Coverage(double p, double k) => $"{Percent(p)}, k = {Digits(k, 2)}";

    public static string Percent(double p) => FormattableString.Invariant($"{p * 100:G10} %");

    public static string Counts(double? nEff, long n) =>
        nEff is double effective
            ? $"n_eff = {(effective < 9.95 ? Digits(effective, 2) : Fixed(effective, 0))} of {Fixed(n, 0)}"
            : $"n = {Fixed(n, 0)}";

    public static string PlusMinus(double value, double uncertainty, string? unit) => Parts(value, uncertainty, unit) switch
    {
        (var text, var ofValue, null, _) => WithUnit(text, ofValue),
        (var text, ['×', ..] power, var u, var ofU) when power == ofU => $"({text} ± {u}) {power}",
        (var text, var ofValue, var u, var ofU) => $"{WithUnit(text, ofValue)} ± {WithUnit(u, ofU)}",
    };

    /// <summary>
    /// The parts of <see cref="PlusMinus"/>, each number with the prefix that suits it. A power of ten goes with the unit.
    /// </summary>
    public static (string Value, string? Unit, string? Uncertainty, string? UncertaintyUnit) Parts(
        double value, double uncertainty, string? unit)
    {
        if (!(uncertainty > 0 && double.IsFinite(uncertainty + value)))
        {
            return (Exact(value, null), unit, null, null);
        }

        (string? ofValue, int exponent) = UnitRules.Suited(Math.Max(Math.Abs(value), uncertainty), unit, keptBelow: 1e5);
        (string text, string? u, string? power) = Round(UnitTable.Scale(value, exponent), UnitTable.Scale(uncertainty, exponent));
        if (power is not null)
        {
            return (text, WithUnit(power, ofValue), u, WithUnit(power, ofValue));
        }

        (string? ofU, int further) = UnitRules.Suited(Rounded(UnitTable.Scale(uncertainty, exponent), 2), ofValue);
        return further <= 0
            ? (text, ofValue, u, ofValue)
            : (text, ofValue, Plain(UnitTable.Scale(uncertainty, exponent + further), 2, null), ofU);
    }

    /// <summary>Both in one unit: the uncertainty is null if there is none, and the power such as <c>× 10⁻⁹</c>.</summary>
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

    /// <summary>A size that the user gave, with all its digits and the prefix that suits it.</summary>
    public static string ExactSize(double value, string? unit) =>
        UnitRules.Suited(value, unit) is var (suited, exponent) && exponent != 0
            ? WithUnit(UnitTable.Scale(value, exponent).ToString("G13", CultureInfo.InvariantCulture), suited)
            : Exact(value, unit);

    /// <summary>A value rounded to match two digits of its uncertainty.</summary>
    public static string Matching(double value, double uncertainty, string? unit) =>
        Plain(value, uncertainty > 0 && double.IsFinite(uncertainty + value)
            ? Math.Clamp(Exponent(value, 15) - Exponent(uncertainty, 2) + 2, 1, 15)
            : 6, unit);

    /// <summary>A value to so many significant digits, with the prefix that suits it; a dash for none.</summary>
    public static string Digits(double? value, int digits, string? unit = null)
    {
        (string? suited, int exponent) = UnitRules.Suited(Rounded(value ?? 0, digits), unit);
        return Plain(value is double number ? UnitTable.Scale(number, exponent) : null, digits, suited);
    }

    /// <summary>The same in the unit as it is, for a value that stands beside others.</summary>
    public static string Plain(double? value, int digits, string? unit)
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

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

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
