using System.Text.Json.Serialization;

namespace Instrument.Service.Budgets;

/// <summary>A null: a measured zero that is subtracted from a channel's readings.</summary>
/// <param name="Value">What is subtracted.</param>
/// <param name="U">Its type A standard uncertainty; null if its readings were all the same.</param>
/// <param name="Nu">The degrees of freedom of that; null stands for infinity.</param>
/// <param name="N">The readings that it rests on.</param>
/// <param name="Time">When it came into force.</param>
internal sealed record Zero(double Value, double? U, double? Nu, long N, DateTimeOffset Time)
{
    /// <summary>For a derived channel, the means of the channels behind it at the time.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Inputs { get; init; }
}
