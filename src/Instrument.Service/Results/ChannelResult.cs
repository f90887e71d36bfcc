using System.Text.Json.Serialization;
using Instrument.Statistics;

namespace Instrument.Service.Results;

/// <summary>An analysis under its channel's name: the object that every command and route gives.</summary>
internal record ChannelResult : BudgetedAnalysis
{
    public ChannelResult(string name, string? unit, Analysis analysis)
        : base(analysis) => (Name, Unit) = (name, unit);

    [JsonPropertyOrder(-2)]
    public string Name { get; init; }

    [JsonPropertyOrder(-1)]
    public string? Unit { get; init; }

    /// <summary>Seconds between readings. Where it is null, times are in readings.</summary>
    public double? SampleInterval { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<AllanPoint>? Allan { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SpectrumPoint>? Spectrum { get; init; }
}
