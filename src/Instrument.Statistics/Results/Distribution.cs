using System.Text.Json.Serialization;

namespace Instrument.Statistics;

/// <summary>Which distribution the cleaned readings follow, tested on readings thinned to near independence.</summary>
/// <param name="Law">normal, uniform, laplace, trapezoid, or other.</param>
/// <param name="Tested">How many readings the tests used.</param>
/// <param name="Tests">Each test and its outcome.</param>
/// <param name="Estimate">A better estimate of the centre than the mean, where the distribution has one and its interval holds.</param>
public sealed record Distribution(string Law, int Tested, IReadOnlyList<LawTest> Tests, CentreEstimate? Estimate);

/// <summary>One test of one distribution.</summary>
/// <param name="Law">The distribution tested.</param>
/// <param name="Test">chi-square, shapiro-wilk or lilliefors.</param>
/// <param name="Statistic">The test's statistic.</param>
/// <param name="P">The probability of so poor a fit if the distribution held.</param>
public sealed record LawTest(string Law, string Test, double Statistic, double P);

/// <summary>The centre of the readings by an estimator other than the mean.</summary>
/// <param name="Estimator">midrange or median.</param>
/// <param name="Value">The estimate.</param>
/// <param name="U">Its standard uncertainty.</param>
/// <param name="K">The coverage factor.</param>
/// <param name="HalfWidth">The expanded uncertainty.</param>
public sealed record CentreEstimate(string Estimator, double Value, double U, double K, double HalfWidth)
{
    /// <summary>The standard uncertainty u; the same as <see cref="U"/>.</summary>
    [JsonIgnore]
    public double StandardUncertainty => U;

    /// <summary>The expanded uncertainty; the same as <see cref="HalfWidth"/>.</summary>
    [JsonIgnore]
    public double ExpandedUncertainty => HalfWidth;
}
