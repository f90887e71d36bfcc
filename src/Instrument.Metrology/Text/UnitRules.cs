using Instrument.Core.Units;

namespace Instrument.Metrology.Text;

/// <summary>Which units take a prefix, and which have a true zero, so that a part of a value means something.</summary>
public static class UnitRules
{
    private static readonly string[] Prefixes = ["f", "p", "n", "µ", "m", "", "k", "M", "G"];

    /// <summary>False for temperatures in degrees, for levels in dB, and for what is a ratio already.</summary>
    public static bool HasRatios(string? unit) =>
        UnitTable.Split(unit ?? "").Base is not ("°C" or "°F" or "°" or "C" or "%" or "%RH" or "ppm" or "ppb" or "pH" or ['d', 'B', ..]);

    /// <summary>The unit in which a number of this size has at most three digits before the point, and what turns it into that.</summary>
    /// <param name="size">The number, in <paramref name="unit"/>.</param>
    /// <param name="unit">It is kept if it takes no prefix.</param>
    /// <param name="keptBelow">It is also kept for sizes from 0.1 to this.</param>
    public static (string? Unit, int Exponent) Suited(double size, string? unit, double keptBelow = 999.5)
    {
        size = Math.Abs(size);
        (string bare, int own) = UnitTable.Split(unit ?? "");
        unit = own == -6 && unit is ['u', _, ..] ? $"µ{unit[1..]}" : unit;
        if (!(size > 0 && double.IsFinite(size)) || (size >= 0.1 && size < keptBelow)
            || HighestPrefix(bare, UnitTable.Scale(size, own)) is not int highest)
        {
            return (unit, 0);
        }

        int wanted = Math.Min(3 * (int)Math.Floor((Math.Log10(size * 1.0005) + own) / 3), highest);
        return wanted < -18 || wanted == own
            ? (unit, 0)
            : (Prefixes[(Math.Max(wanted, -15) + 15) / 3] + bare + Coupling(unit!), own - Math.Max(wanted, -15));
    }

    /// <summary>The unit of a change: a difference of degrees Celsius is in kelvins.</summary>
    public static string? OfChange(string? unit) => unit is not null && UnitTable.Split(unit).Base == "°C" ? "K" : unit;

    /// <summary>What a number in one unit is multiplied by to be in the other; null if they are of different kinds.</summary>
    public static double? Factor(string from, string to) => (UnitTable.Split(from), UnitTable.Split(to)) switch
    {
        var (one, other) when one.Base == other.Base => UnitTable.Scale(1, one.Exponent - other.Exponent),
        _ => UnitTable.Seconds(from) / UnitTable.Seconds(to),
    };

    // A lone F of everyday size is more likely Fahrenheit.
    private static int? HighestPrefix(string bare, double size) => bare switch
    {
        "V" or "A" or "Ω" or "W" or "Hz" or "N" or "Pa" or "J" or "VA" or "Wh" or "eV" => 9,
        "g" or "m" => 3,
        "s" or "K" or "H" or "S" or "T" or "Ah" or "rad" => 0,
        "F" when size < 1e-4 => 0,
        _ => null,
    };

    private static string Coupling(string unit) =>
        Array.Find(["AC", "rms", "pp"], word => unit.EndsWith(word, StringComparison.OrdinalIgnoreCase)) is { } found ? $" {found}" : "";
}
