using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Metrology.Budgets;

/// <summary>
/// A size that may grow with the reading, as data sheets write it: <c>0.001</c>, <c>2 + 1.5%</c>, <c>35ppm of reading + 5ppm of 10</c>.
/// </summary>
/// <param name="Relative">The part that is a fraction of the reading.</param>
/// <param name="Fixed">The part in the reading's unit.</param>
internal readonly partial record struct AccuracySpec(double Relative, double Fixed)
{
    private const double MaxMagnitude = 1e100;

    /// <summary>That of <see cref="Fixed"/>, if it was typed with one.</summary>
    public string? Unit { get; init; }

    /// <param name="value">The text.</param>
    /// <param name="range">What 'of range' refers to.</param>
    public static AccuracySpec Read(YamlValue value, double? range)
    {
        AccuracySpec sum = default;
        foreach (string text in Plus().Split(value.Text()))
        {
            Match part = Part().Match(text.Trim());
            double size = (part.Success && Number.TryParse(part.Groups["size"].Value, out double number) && number is >= 0 and < MaxMagnitude
                ? number
                : throw value.Error(
                    $"'{value.Text()}' is not a size of zero or more. Write it as 0.001, as 2 + 1.5%, "
                    + "or as 0.0035% of reading + 0.0005% of 10."))
                * part.Groups["ratio"].Value switch { "%" => 1e-2, "ppm" => 1e-6, _ => 1 };
            sum = (part.Groups["ratio"].Success, part.Groups["of"].Value) switch
            {
                (false, _) when part.Groups["unit"] is { Success: true, Value: var unit } => sum.Fixed == 0 || sum.Unit == unit
                    ? sum with { Fixed = sum.Fixed + size, Unit = unit }
                    : throw value.Error($"'{value.Text()}' has constant parts in different units. Write them in one."),
                _ when sum.Unit is not null
                    && (!part.Groups["ratio"].Success || part.Groups["of"].Value is not ("" or "reading" or "value")) =>
                    throw value.Error($"'{value.Text()}' has constant parts in different units. Write them in one."),
                (false, _) => sum with { Fixed = sum.Fixed + size },
                (_, "" or "reading" or "value") => sum with { Relative = sum.Relative + size },
                (_, "range") => sum with { Fixed = sum.Fixed + (size * (range ?? throw value.Error("'of range' needs the range. Add it, as range: 10."))) },
                (_, var of) => sum with
                {
                    Fixed = sum.Fixed
                        + (size * (Number.TryParse(of, out double whole) && whole is > 0 and < MaxMagnitude
                            ? whole
                            : throw value.Error($"after 'of' comes reading, range or a number, not '{of}'."))),
                },
            };
        }

        return sum;
    }

    [GeneratedRegex(@"(?<![0-9.][eE])\+")]
    private static partial Regex Plus();

    [GeneratedRegex(@"^±?\s*(?<size>[0-9.+-]+([eE][+-]?[0-9]+)?)\s*((?<ratio>%|ppm)(\s+of\s+(?<of>\S+))?|(?<unit>[\p{L}°]+))?$")]
    private static partial Regex Part();
}
