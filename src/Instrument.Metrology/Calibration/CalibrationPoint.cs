using System.Text.Json.Serialization;
using Instrument.Core.Stands;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Metrology.Calibration;

public enum Direction
{
    /// <summary>The first point, or one at the value of the point before.</summary>
    None,
    Up,
    Down,
}

/// <summary>A place in a calibration's plan.</summary>
/// <param name="Set">The set or nominal value, in the plan's unit.</param>
/// <param name="Direction">From where it was approached.</param>
/// <param name="Section">The section's name, if the plan has sections.</param>
/// <param name="Range">The section's range.</param>
public sealed record PointPlace(double Set, Direction Direction, string? Section, double? Range);

/// <summary>An instrument as a certificate names it.</summary>
public sealed record UsedInstrument(string Role, string Name, string Title, string? Identity, CalibrationStatus? Certificate);

/// <summary>One measured point. It is stored as JSON, with everything that was said of it.</summary>
/// <param name="Place">Where in the plan.</param>
/// <param name="Time">When its measurement ended.</param>
/// <param name="Unit">Of the reading, the error and the tolerance.</param>
/// <param name="ReferenceUnit">Of the reference value. It is <paramref name="Unit"/> wherever there is an error.</param>
public sealed record CalibrationPoint(PointPlace Place, DateTimeOffset Time, string? Unit, string? ReferenceUnit)
{
    /// <summary>What the item showed.</summary>
    public double? Reading { get; init; }

    public double? Reference { get; init; }

    /// <summary>Reading less reference, where the two are of one kind; else null.</summary>
    public double? Error { get; init; }

    /// <summary>Of the error; in a sweep without one, of the reading.</summary>
    public PointUncertainty? Uncertainty { get; init; }

    /// <summary>The reference value's own, in a sweep without an error.</summary>
    public PointUncertainty? ReferenceUncertainty { get; init; }

    /// <summary>Readings used; 0 for a typed one without a reference channel.</summary>
    public long N { get; init; }

    public double? Tolerance { get; init; }

    public string? ToleranceText { get; init; }

    public double? AcceptanceLimit { get; init; }

    /// <summary>The probability that the true error lies within the tolerance.</summary>
    public double? Probability { get; init; }

    /// <summary>Null without a tolerance.</summary>
    public Outcome? Outcome { get; init; }

    /// <summary>It ended short of its goal.</summary>
    public bool IsShort { get; init; }

    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>The ambient channels' levels, by name; null for one that had no fresh reading.</summary>
    public IReadOnlyList<AmbientValue> Ambient { get; init; } = [];

    public IReadOnlyList<UsedInstrument> Instruments { get; init; } = [];

    /// <summary>The stored measurement that holds its readings.</summary>
    public long? Measurement { get; init; }

    /// <summary>The test uncertainty ratio.</summary>
    [JsonIgnore]
    public double? Tur => Tolerance / Uncertainty?.HalfWidth;

    /// <summary>With its verdict.</summary>
    /// <param name="tolerance">In <see cref="Unit"/>.</param>
    /// <param name="rule">The decision rule.</param>
    /// <param name="isDoubtful">Something is unknown or was left out, so that it can fail but not pass.</param>
    public CalibrationPoint JudgedBy(double tolerance, AcceptanceRule rule, bool isDoubtful)
    {
        if (Error is not { } error || Uncertainty is not { } stated)
        {
            return this with { Tolerance = tolerance, Outcome = Calibration.Outcome.Undecided };
        }

        // Scaled so that the probability agrees with the stated interval, whatever law gave its k.
        double scale = stated.HalfWidth / CoverageFactor.Student(stated.P, stated.Nu ?? double.PositiveInfinity);
        return this with
        {
            Tolerance = tolerance,
            AcceptanceLimit = isDoubtful ? null : rule.AcceptanceLimit(tolerance, stated.HalfWidth),
            Probability = isDoubtful ? null : AcceptanceRule.Probability(error, scale, stated.Nu, -tolerance, tolerance),
            Outcome = isDoubtful ? Calibration.Outcome.Undecided : rule.Judge(error, stated.HalfWidth, tolerance),
        };
    }
}

public sealed record AmbientValue(string Name, double? Value, string? Unit);

/// <summary>An expanded uncertainty with its budget.</summary>
public sealed record PointUncertainty(double U, double K, double HalfWidth, double P, double? Nu, IReadOnlyList<Contribution> Contributions)
{
    /// <summary>Null while any part is unknown.</summary>
    public static PointUncertainty? From(MeasurementResult result) => result.Uncertainty is not { } stated ? null : new(
        stated.Standard,
        stated.K,
        stated.Expanded,
        stated.P,
        stated.Nu,
        result.Budget?.Contributions
            ?? [new("readings", "A", "readings", "student", stated.Standard, stated.Nu, 1, result.TypeA.Interval?.Method)]);
}
