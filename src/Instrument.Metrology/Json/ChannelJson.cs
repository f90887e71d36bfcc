using System.Text.Json.Serialization;
using Instrument.Core.Json;
using Instrument.Metrology.Results;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Metrology.Json;

/// <summary>The JSON of a result under its channel's name: the object that every command and route gives.</summary>
public record ChannelJson : AnalysisJson
{
    public ChannelJson(MeasurementResult result)
        : base(result)
    {
        Name = result.Name;
        Unit = result.Unit;
        SampleInterval = result.SampleInterval;
    }

    [JsonPropertyOrder(-2)]
    public string Name { get; }

    [JsonPropertyOrder(-1)]
    public string? Unit { get; }

    public double? SampleInterval { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<AllanPoint>? Allan { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SpectrumPoint>? Spectrum { get; init; }
}

/// <summary>The JSON of a verdict, with every limit that it judged by.</summary>
public sealed record ConformityJson(
    string Verdict, string Text, double? Low, double? High, double? MaxU, double? MaxDrift, ReadingLimits? Readings, string View)
{
    public static ConformityJson? From(Conformity? conformity) => conformity is { Limits: var limits }
        ? new(
            conformity.Verdict.Word(),
            conformity.Text,
            limits.Low,
            limits.High,
            limits.MaxU,
            limits.MaxDrift,
            limits.Readings,
            conformity.View.Word())
        : null;
}
