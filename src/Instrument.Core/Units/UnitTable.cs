namespace Instrument.Core.Units;

/// <summary>A unit as its base and the power of ten of its prefix. The base of a bare prefix, as in 4.7k, is empty.</summary>
public readonly record struct ScaledUnit(string Base, int Exponent);

/// <summary>The units that instruments write, with their SI prefixes.</summary>
public static class UnitTable
{
    private const string Prefixes = "fpnuµμmkKMGT";

    private static readonly HashSet<string> Symbols = new(
        ("V A Ω W F H Hz s m g N Pa bar K T S J C l L Wh Ah VA var eV rad lx Nm Sa Torr min h d °C °F ° % %RH "
        + "dB dBm dBV dBc dBA ppm ppb psi rpm mmHg in ft oz lb lbf atm ε LSB FS").Split(' '),
        StringComparer.Ordinal);

    private static readonly Dictionary<string, string> Words = Spellings(
        "V volt volts", "A amp amps ampere amperes", "Ω ohm ohms ohm4w \u2126", "W watt watts", "F farad farads", "Hz hz hertz",
        "N newton newtons",
        "s sec secs second seconds sek sekunde sekunden secondes segundos", "ms millis msec millisecond milliseconds millisekunden",
        "µs micros usec microsecond microseconds", "ns nanos nanosecond nanoseconds", "min mins minute minutes minuten",
        "h hr hrs hour hours stunden", "d day days tage", "°C degc celsius ℃ ºC *C", "°F degf fahrenheit ºF *F", "K kelvin",
        "lx lux", "lb lbs", "rpm RPM",
        "° deg degree degrees", "counts count counts cts", "% percent");

    private static readonly string[] Couplings = ["DC", "AC", "rms", "pp"];

    private static ReadOnlySpan<int> Exponents => [-15, -12, -9, -6, -6, -6, -3, 3, 3, 6, 9, 12];

    public static bool IsKnown(string unit) => Find(unit) is not null;

    /// <summary>A unit that is not known is its own base.</summary>
    public static ScaledUnit Split(string unit) => Find(unit) ?? new ScaledUnit(unit, 0);

    /// <summary>As mV and V do.</summary>
    public static bool DifferInPrefix(string? one, string? other) =>
        Find(one ?? "") is { } first && Find(other ?? "") is { } second && first.Base == second.Base && first.Exponent != second.Exponent;

    /// <summary>The symbol for a unit that is spelt out; any other as it is.</summary>
    public static string Symbol(string unit) => Words.GetValueOrDefault(unit.Replace(" ", "", StringComparison.Ordinal), unit);

    /// <summary>The seconds in a unit of time, or null for any other unit.</summary>
    public static double? Seconds(string? unit) => (unit is null ? null : Find(unit)) switch
    {
        { Base: "s", Exponent: >= -12 and <= 0 } second => Scale(1, second.Exponent),
        { Base: "min", Exponent: 0 } => 60,
        { Base: "h", Exponent: 0 } => 3600,
        { Base: "d", Exponent: 0 } => 86400,
        _ => null,
    };

    /// <summary>Divides for a negative exponent, since 10⁻³ is not exact in binary and 10³ is.</summary>
    public static double Scale(double value, int exponent) =>
        exponent < 0 ? value / Math.Pow(10, -exponent) : value * Math.Pow(10, exponent);

    private static ScaledUnit? Find(string unit)
    {
        if (unit.Length is 0 or > 24)
        {
            return null;
        }

        int slash = unit.AsSpan().IndexOf('/');
        if (slash > 0)
        {
            return Find(unit[..slash]) is { } above && IsKnown(unit[(slash + 1)..].TrimEnd('^', '2', '3', '²', '³'))
                ? above with { Base = above.Base + unit[slash..] }
                : null;
        }

        foreach (string coupling in Couplings)
        {
            if (unit.Length > coupling.Length && unit.EndsWith(coupling, StringComparison.OrdinalIgnoreCase))
            {
                return Find(unit[..^coupling.Length].TrimEnd(' ', '_'));
            }
        }

        unit = Symbol(unit);
        if (Symbols.Contains(unit) || unit == "counts")
        {
            return new ScaledUnit(unit, 0);
        }

        int prefix = Prefixes.AsSpan().IndexOf(unit.Length > 0 ? unit[0] : ' ');
        string rest = prefix < 0 ? "" : Symbol(unit[1..]);
        if (prefix >= 0 && (rest.Length == 0 || Symbols.Contains(rest)))
        {
            return new ScaledUnit(rest, Exponents[prefix]);
        }

        return unit switch
        {
            "hPa" => new ScaledUnit("Pa", 2),
            "cm" or "cl" or "cL" or "cN" or "cg" => new ScaledUnit(unit[1..], -2),
            _ => null,
        };
    }

    private static Dictionary<string, string> Spellings(params string[] rows)
    {
        Dictionary<string, string> words = new(StringComparer.OrdinalIgnoreCase);
        foreach (string row in rows)
        {
            string[] spellings = row.Split(' ');
            for (int i = 1; i < spellings.Length; i++)
            {
                words[spellings[i]] = spellings[0];
            }
        }

        return words;
    }
}
