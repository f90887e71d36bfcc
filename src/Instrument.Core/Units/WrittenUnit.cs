using System.Text.RegularExpressions;

namespace Instrument.Core.Units;

/// <summary>Units as meters and sketches write them, in several words or with the coupling first.</summary>
public static partial class WrittenUnit
{
    private const string Prefixes = "fpnuµμmkKMGT";

    /// <summary>The unit in a spelling that <see cref="UnitTable"/> knows; null if the text is no unit.</summary>
    public static string? Known(string text)
    {
        if (text.Length is 0 or > 24 || UnitTable.IsKnown(text))
        {
            return text.Length is 0 or > 24 ? null : text;
        }

        text = CouplingFirst().Replace(Degrees().Replace(text, "°${scale}"), "${unit} ${coupling}");
        string joined = text.Replace(" ", "", StringComparison.Ordinal);
        return joined.Equals("%RH", StringComparison.OrdinalIgnoreCase) ? "%RH"
            : UnitTable.IsKnown(text) ? text
            : text is [var first, ' ', ..] && Prefixes.Contains(first, StringComparison.Ordinal) && UnitTable.IsKnown(joined) ? joined
            : null;
    }

    /// <summary>As uSv/h and mSv/h do, or Gal and mGal: units that are not known can still be seen not to mix.</summary>
    public static bool LookScaled(string one, string other)
    {
        static string Bare(string unit) => unit.Length > 2 && Prefixes.Contains(unit[0], StringComparison.Ordinal) ? unit[1..] : unit;
        return one != other && (Bare(one) == other || one == Bare(other) || Bare(one) == Bare(other));
    }

    [GeneratedRegex(@"^(?<coupling>DC|AC)[ _]?(?<unit>\S+)$", RegexOptions.IgnoreCase)]
    private static partial Regex CouplingFirst();

    [GeneratedRegex(@"^(degrees?|deg\.?|°) ?(?<scale>[CF])(elsius|ahrenheit)?$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Degrees();
}
