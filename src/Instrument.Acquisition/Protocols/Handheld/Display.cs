using Instrument.Core.Units;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>What a handheld meter's display shows.</summary>
/// <param name="Value">Without a prefix; infinity for an overload, NaN below the range.</param>
/// <param name="Unit">Tells apart whatever must not share a mean: DC from AC, and relative from absolute. Empty if it is no
/// measurement.</param>
/// <param name="IsHeld">The display is frozen, or shows a minimum, maximum or peak.</param>
internal readonly record struct Display(double Value, string Unit, bool IsHeld = false)
{
    public static Display Of(double digits, int exponent, string unit, bool isAc, bool isRelative = false)
    {
        string coupling = isAc && unit is ("V" or "A") ? " AC" : "";
        return new Display(UnitTable.Scale(digits, exponent), unit.Length == 0 ? "" : unit + coupling + (isRelative ? " (relative)" : ""));
    }

    public static bool Bit(byte flags, int bit) => (flags & (1 << bit)) != 0;

    /// <summary>The one entry whose flag is set, or the fallback if none is. Only damage sets several.</summary>
    public static (bool IsSound, T Value) OneOf<T>(T fallback, params ReadOnlySpan<(bool IsSet, T Value)> flags)
    {
        int count = 0;
        foreach ((bool isSet, T value) in flags)
        {
            count += isSet ? 1 : 0;
            fallback = isSet ? value : fallback;
        }

        return (count <= 1, fallback);
    }
}
