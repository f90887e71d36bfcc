using System.Text.Json.Serialization;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Formulas;
using Instrument.Metrology.Scales;

namespace Instrument.Metrology.Budgets;

/// <summary>
/// All that is known beforehand about a channel's errors. It is recorded as JSON, so that a budget can be drawn up from the recording
/// alone.
/// </summary>
public sealed record ErrorModel
{
    private ScaleInverse? _inverse;
    private Formula? _parsed;

    public IReadOnlyList<TypeBTerm> Terms { get; init; } = [];

    public string? Device { get; init; }

    /// <summary>The channel's <c>scale</c> key.</summary>
    public string? Scale { get; init; }

    /// <summary>The setting that puts the meter outside its data sheet's conditions, as a sentence.</summary>
    public string? UnmetCondition { get; init; }

    /// <summary>The last day of the device's calibration.</summary>
    public DateOnly? Due { get; init; }

    /// <summary>Of a derived channel.</summary>
    public string? Formula { get; init; }

    /// <summary>The constants that the formula uses.</summary>
    public IReadOnlyList<StatedValue> Constants { get; init; } = [];

    [JsonIgnore]
    public Formula? Parsed =>
        Formula is null ? null : _parsed ??= new Formula(Formula, problem => new InputException($"{Formula}: {problem}"));

    /// <summary>The channels that the formula uses.</summary>
    [JsonIgnore]
    public IEnumerable<string> Inputs => Parsed?.Names.Except(Constants.Select(constant => constant.Name)) ?? [];

    [JsonIgnore]
    internal ScaleInverse? Inverse =>
        Scale is null ? null : _inverse ??= new ScaleInverse(ScaleReader.Read(YamlFile.Parse(Scale, "scale")));

    /// <summary>The same with more terms, and perhaps without the data sheet's.</summary>
    public ErrorModel WithTerms(IEnumerable<TypeBTerm> more, bool keepDataSheet) => this with
    {
        Terms = [.. Terms.Where(term => keepDataSheet || term.Origin != TypeBTerm.DataSheet), .. more],
        UnmetCondition = keepDataSheet ? UnmetCondition : null,
    };
}
