using System.Text.Json.Serialization;

namespace Instrument.Statistics;

/// <summary>A value with its coverage interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardUncertainty">Its standard uncertainty u.</param>
/// <param name="K">The coverage factor.</param>
/// <param name="Nu">The degrees of freedom at which Student's t equals k; null stands for infinity.</param>
public sealed record Estimate(double Value, [property: JsonPropertyName("u")] double StandardUncertainty, double K, double? Nu)
{
    /// <summary>The expanded uncertainty.</summary>
    public double HalfWidth => K * StandardUncertainty;

    /// <summary>The same estimate in another unit.</summary>
    public Estimate Times(double factor) =>
        this with { Value = Value * factor, StandardUncertainty = StandardUncertainty * Math.Abs(factor) };

    /// <summary>With a further, independent uncertainty, by Welch and Satterthwaite.</summary>
    /// <param name="u">Its standard uncertainty, taken as exactly known.</param>
    /// <param name="p">The coverage probability.</param>
    public Estimate With(double u, double p)
    {
        if (u == 0)
        {
            return this;
        }

        double total = double.Hypot(StandardUncertainty, u);
        double? nu = StandardUncertainty > 0 && Nu * Math.Pow(total / StandardUncertainty, 4) is < 1e6 and var finite ? finite : null;

        // A very small ν would let the added term shrink the interval.
        return new(Value, total, Math.Max(StudentDistribution.Factor(p, nu ?? double.PositiveInfinity), HalfWidth / total), nu);
    }

    internal static Estimate Of(double value, double u, double halfWidth, double p) => u > 0
        ? new(value, u, halfWidth / u, StudentDistribution.DegreesFor(p, halfWidth / u))
        : new(value, 0, StudentDistribution.NormalFactor(p), null);
}
