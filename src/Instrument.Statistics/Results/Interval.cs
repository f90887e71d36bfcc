using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Instrument.Statistics;

/// <summary>A type A coverage interval around the mean.</summary>
/// <param name="Method">
/// calibrated, learned, ftz, dorozhovets-warsza or known-acf; resolution for constant readings with a known step.
/// </param>
/// <param name="P">The coverage probability.</param>
/// <param name="U">The standard uncertainty.</param>
/// <param name="K">The coverage factor, half-width / u.</param>
/// <param name="HalfWidth">The expanded uncertainty.</param>
/// <param name="Nu">The degrees of freedom at which Student's t equals k, for use in a budget; null stands for infinity.</param>
public sealed record Interval(
    string Method, double P, [property: EditorBrowsable(EditorBrowsableState.Never)] double U, double K, double HalfWidth, double? Nu)
{
    /// <summary>The standard uncertainty u; the same as <see cref="U"/>.</summary>
    [JsonIgnore]
    public double StandardUncertainty => U;

    /// <summary>The expanded uncertainty; the same as <see cref="HalfWidth"/>.</summary>
    [JsonIgnore]
    public double ExpandedUncertainty => HalfWidth;

    /// <summary>The number of independent readings that would give this u, (s/u)². Null where there is no s.</summary>
    public double? NEff { get; init; }

    /// <summary>Keeps k.</summary>
    internal Interval WidenedTo(double halfWidth) =>
        this with { U = halfWidth / K, HalfWidth = halfWidth, NEff = NEff * Math.Pow(HalfWidth / halfWidth, 2) };
}
