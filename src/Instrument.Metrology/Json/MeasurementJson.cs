using System.Text.Json.Serialization;
using Instrument.Metrology.Results;

namespace Instrument.Metrology.Json;

/// <summary>The JSON of a fresh measurement.</summary>
public record MeasurementJson : ChannelJson
{
    public MeasurementJson(MeasurementResult result)
        : base(result) => (Time, Conformity) = (result.Until, ConformityJson.From(result.Conformity));

    /// <summary>Its number among the stored measurements.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Id { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Item { get; init; }

    public DateTimeOffset? Time { get; }

    public long Received { get; init; }

    public long Lost { get; init; }

    public bool Reached => Shortfall is null;

    public string? Shortfall { get; init; }

    public ConformityJson? Conformity { get; }
}
