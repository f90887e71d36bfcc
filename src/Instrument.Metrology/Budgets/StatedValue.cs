using Instrument.Core.Yaml;

namespace Instrument.Metrology.Budgets;

/// <summary>A value that is known beforehand, such as a reference resistor's, with its type B terms.</summary>
public sealed record StatedValue(string Name, double Value, IReadOnlyList<TypeBTerm> Terms)
{
    public static readonly string[] Keys = ["value", "unit", "typeB", .. TypeBTerm.Keys];

    /// <summary>A bare number is exact.</summary>
    public static StatedValue Read(YamlValue entry) =>
        entry.IsMap ? new(entry.Key, entry.AllowKeys(Keys).Required("value").Number(), TermsOf(entry)) : new(entry.Key, entry.Number(), []);

    /// <summary>One term's keys may stand beside the value; more go under <c>typeB</c>.</summary>
    public static IReadOnlyList<TypeBTerm> TermsOf(YamlValue entry) =>
    [
        .. entry.Entries().Any(key => TypeBTerm.Keys.Contains(key.Key))
            ? new[] { TypeBTerm.Read(entry, $"value {entry.Key}").In(entry["unit"]?.Text()) }
            : [],
        .. TypeBTerm.ReadAll(entry["typeB"], $"terms of {entry.Key}", entry["unit"]?.Text(), canShare: false),
    ];
}
