using System.Text.Json.Serialization;
using Instrument.Statistics;

namespace Instrument.Metrology.Budgets;

/// <summary>The combined uncertainty of a channel's mean. Its figures are null while a part is unknown.</summary>
/// <param name="P">The coverage probability.</param>
/// <param name="StandardUncertainty">The combined standard uncertainty.</param>
/// <param name="NuEff">The effective degrees of freedom; null stands for infinity.</param>
/// <param name="K">The coverage factor.</param>
/// <param name="ExpandedUncertainty">The expanded uncertainty.</param>
/// <param name="Contributions">The independent parts, type A first.</param>
/// <param name="Reading">The uncertainty of a single reading.</param>
/// <param name="Zero">The null in force.</param>
public sealed record Budget(
    double P,
    [property: JsonPropertyName("u")] double? StandardUncertainty,
    double? NuEff,
    double? K,
    [property: JsonPropertyName("halfWidth")] double? ExpandedUncertainty,
    IReadOnlyList<Contribution> Contributions,
    ReadingUncertainty Reading,
    NullOffset? Zero);

/// <summary>One line of a budget.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Type">A or B.</param>
/// <param name="Origin">readings, data-sheet, stated, null or constant.</param>
/// <param name="Distribution">student, normal, uniform, triangular, trapezoidal or u-shaped; mixed for correlated terms of several.</param>
/// <param name="U">Its standard uncertainty in the result's unit, with its sensitivity applied.</param>
/// <param name="Nu">Its degrees of freedom; null stands for infinity.</param>
/// <param name="Share">Its part of the combined variance, from 0 to 1.</param>
/// <param name="Note">How it was given.</param>
public sealed record Contribution(
    string Name, string Type, string Origin, string Distribution, double? U, double? Nu, double? Share, string? Note)
{
    public Contribution Within(double? combined) => this with { Share = combined > 0 ? U / combined * (U / combined) : null };
}

/// <summary>The standard uncertainty of one reading x: the root of the sum of the squares of the noise and of each term.</summary>
public sealed record ReadingUncertainty(double? Noise, IReadOnlyList<ReadingTerm> Terms)
{
    public double At(double reading) => Terms.Aggregate(Noise ?? 0, (u, term) => double.Hypot(u, term.At(reading)));
}

/// <summary>A term of a reading's uncertainty, Gain · |x − Zero| + Offset.</summary>
public sealed record ReadingTerm(double Gain, double Zero, double Offset)
{
    [JsonIgnore]
    public ErrorLaw Law { get; init; } = ErrorLaw.Normal;

    public double At(double reading) => (Gain * Math.Abs(reading - Zero)) + Offset;
}
