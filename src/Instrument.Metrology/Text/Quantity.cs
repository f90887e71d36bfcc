using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Metrology.Text;

/// <summary>A size in a channel's unit, or as a fraction of its value.</summary>
public readonly record struct Size(double Value, bool IsRelative)
{
    public double At(double level) => IsRelative ? Value * Math.Abs(level) : Value;
}

/// <summary>A quantity as a user types it: <c>2e-5</c>, <c>20uV</c>, <c>20 µV</c>, <c>2ppm</c> or <c>0.1%</c>.</summary>
/// <param name="Number">Its number.</param>
/// <param name="Unit">Its unit; null for a bare number, which is in the channel's.</param>
/// <param name="Place">The option or the line that it stands in, for messages.</param>
public sealed partial record Quantity(double Number, string? Unit, string Place)
{
    public static Quantity Parse(string text, string place)
    {
        Match parts = Parts().Match(text);
        return parts.Success && Core.Number.TryParse(parts.Groups[1].Value, out double number)
            ? new(number, parts.Groups[2].Length > 0 ? parts.Groups[2].Value : null, place)
            : throw new InputException($"{place}: '{text}' is not a number. Write it with a decimal point, as 1.5, 2e-6 or 20uV.");
    }

    public static Quantity Read(YamlValue value) => Parse(value.Text(), $"{value.Place}: {value.Key}");

    public Quantity Positive() => Number > 0 ? this : throw Error("must be above zero.");

    /// <summary>As a value of the channel, such as a limit.</summary>
    public double ValueIn(string? unit) => Unit is null ? Number : Convert(Unit, unit);

    /// <summary>As a change or an uncertainty, which may be relative.</summary>
    public Size SizeIn(string? unit)
    {
        if (Unit is null || Ratio(Unit) is not double ratio)
        {
            return new(Unit is null ? Number : Convert(UnitRules.OfChange(Unit)!, UnitRules.OfChange(unit)), IsRelative: false);
        }

        // For a channel in per cent, 0.1 % is a step on its own scale.
        if (Ratio(unit) is double own)
        {
            return new(Number * ratio / own, IsRelative: false);
        }

        return UnitRules.HasRatios(unit) ? new(Number * ratio, IsRelative: true)
            : throw Error($"means nothing for readings in {unit}. Give it in {unit}.");
    }

    /// <summary>Whether <see cref="SizeIn"/> would accept it.</summary>
    public bool FitsSize(string? unit) => Unit is null || (Ratio(Unit) is not null
        ? Ratio(unit) is not null || UnitRules.HasRatios(unit)
        : !string.IsNullOrEmpty(unit) && UnitRules.Factor(UnitRules.OfChange(Unit)!, UnitRules.OfChange(unit)!) is not null);

    /// <summary>As a change that cannot be relative.</summary>
    public double ChangeIn(string? unit) =>
        SizeIn(unit) is { IsRelative: false } size ? size.Value : throw Error("cannot be relative here. Give it in the readings' unit.");

    public override string ToString() => Notation.Exact(Number, Unit);

    private static double? Ratio(string? unit) => unit switch { "%" or "%RH" => 1e-2, "ppm" => 1e-6, "ppb" => 1e-9, _ => null };

    [GeneratedRegex(@"^\s*±?\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*((?:[\p{L}%°][^,]*?)?)\s*$")]
    private static partial Regex Parts();

    private double Convert(string given, string? wanted)
    {
        if (string.IsNullOrEmpty(wanted))
        {
            throw Error("has a unit, but that of the readings is not known. Name it (--unit, or the key 'unit'), or give a bare number.");
        }

        // Dividing keeps 20 µV at exactly 2e-5.
        return UnitRules.Factor(given, wanted) switch
        {
            < 1 when UnitRules.Factor(wanted, given) is double inverse => Number / inverse,
            double factor => Number * factor,
            _ => throw Error($"is not in {wanted} or a multiple of it, as the readings are."),
        };
    }

    private InputException Error(string problem) => new($"{Place}: {this} {problem}");
}
