using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Budgets;

/// <summary>An error that the readings cannot show. Its standard uncertainty at a reading x is Gain · |x| + Offset.</summary>
/// <param name="Name">What a budget calls it.</param>
/// <param name="Source">Terms with the same source are one and the same error.</param>
/// <param name="Origin">data-sheet, stated, constant or null.</param>
/// <param name="Distribution">The name of its distribution.</param>
/// <param name="Gain">The part that grows with the reading.</param>
/// <param name="Offset">The constant part.</param>
public sealed partial record TypeBTerm(string Name, string Source, string Origin, string Distribution, double Gain, double Offset)
{
    public const string DataSheet = "data-sheet";

    /// <summary>A term has exactly one of these keys.</summary>
    public static readonly string[] Kinds =
        ["u", "normal", "certificate", "specification", "resolution", "uniform", "triangular", "trapezoidal", "uShaped"];

    public static readonly string[] Keys = [.. Kinds, "k", "beta", "range", "dof", "name"];

    /// <summary>A trapezoid's top over its base.</summary>
    public double Beta { get; init; }

    /// <summary>Null stands for infinity.</summary>
    public double? Nu { get; init; }

    /// <summary>The term as it was given.</summary>
    public string? Note { get; init; }

    /// <summary>It applies to the device's reading, before the channel's scale.</summary>
    public bool BeforeScale { get; init; }

    /// <summary>The unit that <see cref="Offset"/> was typed in, until <see cref="In"/> has converted it.</summary>
    private Quantity? Typed { get; init; }

    [JsonIgnore]
    public ErrorLaw Law => Distribution switch
    {
        "uniform" => ErrorLaw.Uniform,
        "triangular" => ErrorLaw.Triangular,
        "trapezoidal" => ErrorLaw.Trapezoidal(Math.Clamp(Beta, 0, 1)),
        "u-shaped" => ErrorLaw.UShaped,
        _ => ErrorLaw.Normal,
    };

    /// <summary>A normal error with this standard uncertainty. Terms of one name are one and the same error, on every channel.</summary>
    public static TypeBTerm Normal(string name, double u) => new(name, $"shared {name}", "stated", "normal", 0, Checked(u));

    /// <summary>An error within ± this limit. Terms of one name are one and the same error, on every channel.</summary>
    public static TypeBTerm Uniform(string name, double limit) =>
        new(name, $"shared {name}", "stated", "uniform", 0, Checked(limit) / Math.Sqrt(3));

    public static TypeBTerm Of(ScaleError error) =>
        new(error.Name, error.Source, "stated", error.Distribution, 0, error.U) { Nu = error.Nu, Note = error.Note };

    /// <summary>A <c>typeB</c> key: a list of terms, or one.</summary>
    /// <param name="list">Null where the key is absent.</param>
    /// <param name="owner">Unique among whatever has terms, as 'channel vref'.</param>
    /// <param name="unit">That of the readings, if known.</param>
    /// <param name="canShare">Whether a term may name a source that others share.</param>
    public static IReadOnlyList<TypeBTerm> ReadAll(YamlValue? list, string owner, string? unit = null, bool canShare = true) =>
        [.. (list is null ? [] : list.IsMap ? [list] : list.Items())
            .Select((term, index) => Read(term.AllowKeys(canShare ? [.. Keys, "shared"] : Keys), $"{owner} {index}").In(unit))];

    /// <summary>A term on the command line: its keys without the braces, as <c>certificate=0.002,k=2</c>.</summary>
    public static TypeBTerm Parse(string text, string option, int index)
    {
        try
        {
            return Read(YamlFile.Parse($"{{ {KeyEnd().Replace(text, "$1: ")} }}", option).AllowKeys(Keys), $"{option} {index}");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{error.Message.Replace($"{option}:1:", $"{option} {text}:", StringComparison.Ordinal)} A term is written as "
                + "uniform=0.001 or certificate=0.002,k=2.",
                error);
        }
    }

    /// <summary>Reads the keys of a term, which may stand among others.</summary>
    public static TypeBTerm Read(YamlValue term, string source)
    {
        YamlValue size = term.Entries().Where(entry => Kinds.Contains(entry.Key)).ToList() is [var only]
            ? only
            : throw term.Error($"a term needs exactly one of {string.Join(", ", Kinds)}.");
        (ErrorLaw law, double divisor) = Shape(term, size.Key);
        AccuracySpec amount = AccuracySpec.Read(size, term["range"]?.Positive());
        string? shared = term["shared"]?.Text();
        return new(
            term["name"]?.Text() ?? shared ?? (size.Key == "u" ? "constant" : size.Key),
            shared is null ? source : $"shared {shared}",
            "stated",
            law.Name,
            amount.Relative / divisor,
            amount.Fixed / divisor)
        {
            Typed = amount.Unit is null ? null : new(amount.Fixed, amount.Unit, $"{size.Place}: {size.Key}"),
            Beta = term["beta"]?.Number() ?? 0,
            Nu = term["dof"]?.Number() is < 1 ? throw term.Required("dof").Error("must be 1 or more.") : term["dof"]?.Number(),
            Note = string.Join(
                ", ",
                term.Entries()
                    .Where(entry => entry.Key != "name" && Keys.Contains(entry.Key))
                    .Select(entry => $"{entry.Key} {entry.Text()}")),
        };
    }

    /// <summary>
    /// For readings in this unit. A term from <see cref="Read"/> or <see cref="Parse"/> must pass through here before it is used.
    /// </summary>
    public TypeBTerm In(string? unit) =>
        Typed is null ? this : this with { Offset = Offset * (Typed.Number == 0 ? 1 : Typed.ChangeIn(unit) / Typed.Number), Typed = null };

    public double UAt(double reading) => (Gain * Math.Abs(reading)) + Offset;

    private static double Checked(double size) => size is >= 0 and < double.PositiveInfinity
        ? size
        : throw new ArgumentOutOfRangeException(nameof(size), size, "An uncertainty is finite and not negative.");

    private static double ReadCoverageFactor(YamlValue factor, string kind)
    {
        if (kind is not ("normal" or "certificate" or "specification"))
        {
            throw factor.Error("goes only with normal, certificate and specification.");
        }

        return factor.Number() is >= 0.1 and <= 1000 and var k
            ? k
            : throw factor.Error($"{factor.Text()} is not a coverage factor, such as 2.");
    }

    private static (ErrorLaw Law, double Divisor) Shape(YamlValue term, string kind)
    {
        double? k = term["k"] is { } factor ? ReadCoverageFactor(factor, kind) : null;
        ErrorLaw law = kind switch
        {
            "trapezoidal" => term.Required("beta").Number() is >= 0 and <= 1 and var beta
                ? ErrorLaw.Trapezoidal(beta)
                : throw term.Required("beta").Error("is the top's width over the base's, from 0 to 1."),
            _ when term["beta"] is { } stray => throw stray.Error("goes only with trapezoidal."),
            "certificate" when k is null => throw term.Error("a certificate's U needs its coverage factor. Add it, as k: 2."),
            "uniform" or "resolution" => ErrorLaw.Uniform,
            "specification" when k is null => ErrorLaw.Uniform,
            "triangular" => ErrorLaw.Triangular,
            "uShaped" => ErrorLaw.UShaped,
            _ => ErrorLaw.Normal,
        };
        return (law, kind == "resolution" ? Math.Sqrt(12) : k ?? law.Divisor);
    }

    [GeneratedRegex(@"(?<=^|,)\s*(\w+)\s*[:=]\s*")]
    private static partial Regex KeyEnd();
}
