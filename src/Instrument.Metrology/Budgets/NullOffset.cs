using System.Text.Json.Serialization;
using Instrument.Core.Readings;

namespace Instrument.Metrology.Budgets;

/// <summary>A null: a measured zero that is subtracted from a channel's readings.</summary>
/// <param name="Value">What is subtracted.</param>
/// <param name="StandardUncertainty">Its type A standard uncertainty; null if its readings were all the same.</param>
/// <param name="Nu">The degrees of freedom of that; null stands for infinity.</param>
/// <param name="N">The readings that it rests on.</param>
/// <param name="Time">When it came into force.</param>
public sealed record NullOffset(
    double Value, [property: JsonPropertyName("u")] double? StandardUncertainty, double? Nu, long N, DateTimeOffset Time)
{
    /// <summary>For a derived channel, the means of the channels behind it at the time.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Inputs { get; init; }

    /// <summary>Writes the readings less a zero, perhaps over themselves. Holes and overloads stay what they are.</summary>
    public static void Subtract(ReadOnlySpan<double> readings, double zero, Span<double> net)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            net[i] = readings[i] - zero;
        }
    }
}

/// <summary>A null as it is recorded. It holds only for the setup under which it was measured.</summary>
public sealed record RecordedNull(string Fingerprint, string? Unit, NullOffset Zero)
{
    public bool HoldsFor(Series series) => series.Fingerprint == Fingerprint && series.Unit == Unit;
}
