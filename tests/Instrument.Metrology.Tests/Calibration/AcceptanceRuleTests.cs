using Instrument.Metrology.Calibration;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Instrument.Metrology.Tests.Calibration;

public class AcceptanceRuleTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>JCGM 106:2012: 7.3.3 (Zener diode, container), 7.4 (oil) and 8.3.3 (radar, nandrolone).</summary>
    [Theory]
    [InlineData(-5.47, 0.05, null, -Infinity, -5.40, 0.919243)]
    [InlineData(509.7, 8.6, null, 490, Infinity, 0.989010)]
    [InlineData(13.6, 1.8, null, 12.5, 16.3, 0.662630)]
    [InlineData(106.5876, 0.02 * 106.5876, null, 100, Infinity, 0.999)]
    [InlineData(2.366623, 0.2, 9.0, 2, Infinity, 0.95)]
    public void The_probability_of_conformity_is_that_of_the_guide(
        double value, double u, double? nu, double low, double high, double expected) =>
        Assert.Equal(expected, AcceptanceRule.Probability(value, u, nu, low, high), 1e-6);

    [Theory]
    [InlineData(1, 0.54275)]
    [InlineData(1.5, 0.75988)]
    [InlineData(2, 0.85918)]
    [InlineData(3, 0.94823)]
    [InlineData(4, 0.98672)]
    [InlineData(10, 1)]
    public void Method_6_has_the_published_limits_and_never_one_beyond_the_tolerance(double tur, double share) =>
        Assert.Equal(share, new AcceptanceRule(RuleKind.Method6).AcceptanceLimit(1, 1 / tur), 1e-5);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Method_6_holds_the_global_risk_of_a_false_acceptance_just_below_two_per_cent(double tur)
    {
        (double u, double limit) = (0.5 / tur, new AcceptanceRule(RuleKind.Method6).AcceptanceLimit(1, 1 / tur));
        double Risk(double spread) => 2 * Integrate.GaussLegendre(
            truth => Normal.PDF(0, spread, truth) * AcceptanceRule.Probability(truth, u, null, -limit, limit), 1, 1 + (8 * u), 64);

        Assert.InRange(Enumerable.Range(30, 200).Max(percent => Risk(percent / 100.0)), 0.0190, 0.0197);
    }

    /// <summary>JCGM 106:2012, 9.5.3: a guard band of a quarter of U, on resistors that are made with a spread of 0.12 Ω.</summary>
    [Fact]
    public void A_guard_band_gives_the_global_risks_of_the_guides_resistors()
    {
        double limit = new AcceptanceRule(RuleKind.GuardBand, 0.25).AcceptanceLimit(0.2, 0.08);
        double Accepted(double from, double to) => 2 * Integrate.GaussLegendre(
            truth => Normal.PDF(0, 0.12, truth) * AcceptanceRule.Probability(truth, 0.04, null, -limit, limit), from, to, 64);

        Assert.Equal(0.009878, Accepted(0.2, 0.6), 1e-6);
        Assert.Equal(0.069027, AcceptanceRule.Probability(0, 0.12, null, -0.2, 0.2) - Accepted(0, 0.2), 1e-6);
    }

    /// <summary>9.5.4: bearings whose error has a gamma distribution. Accepted up to about 1.7 µm, the risks are 0.1 % and 7.5 %.</summary>
    [Fact]
    public void A_guard_band_gives_the_global_risks_of_the_guides_bearings()
    {
        double limit = new AcceptanceRule(RuleKind.GuardBand, 0.65).AcceptanceLimit(2, 0.5);
        double Accepted(double from, double to) => Integrate.GaussLegendre(
            truth => Gamma.PDF(4, 4, truth) * AcceptanceRule.Probability(truth, 0.25, null, -Infinity, limit), from, to, 64);

        Assert.Equal(0.001, Accepted(2, 5), 0.00005);
        Assert.Equal(0.075, Gamma.CDF(4, 4, 2) - Accepted(0, 2), 0.0005);
    }

    [Theory]
    [InlineData(RuleKind.Guarded, "pass undecided undecided fail")]
    [InlineData(RuleKind.Simple, "pass pass fail fail")]
    [InlineData(RuleKind.GuardBand, "pass fail fail fail")]
    [InlineData(RuleKind.IlacG8, "pass conditional-pass conditional-fail fail")]
    public void Each_rule_gives_its_outcomes_in_the_four_zones(RuleKind kind, string outcomes) => Assert.Equal(
        outcomes,
        string.Join(
            ' ', new[] { 0.7, -0.9, 1.1, -1.3 }.Select(error => AcceptanceRule.WordOf(new AcceptanceRule(kind).Judge(error, 0.2, 1)))));

    [Fact]
    public void The_figures_over_the_points_are_those_that_were_put_in()
    {
        // A line with a bump of 0.03 in the middle of three values, read 0.01 higher on the way down, and repeated 0.002 apart.
        CalibrationPoint Point(double set, Direction direction, double extra)
        {
            double reading = (1.01 * set) + 0.5 + (set == 5 ? 0.03 : 0) + (direction == Direction.Down ? 0.01 : 0) + extra;
            return new(new(set, direction, null, null), default, "V", "V")
            {
                Reference = set,
                Reading = reading,
                Error = reading - set,
                Uncertainty = new(0.02, 2, 0.04, 0.95, null, []),
            };
        }

        RangeSummary range = RangeSummary.Of(
            [.. from set in new double[] { 0, 5, 10 }
                from way in new[] { Direction.Up, Direction.Down }
                from extra in new[] { 0, 0.002 }
                select Point(set, way, extra)], 1);

        Assert.Equal(0.02, range.NonLinearity!.Value, 1e-9);
        Assert.Equal(0.01, range.Hysteresis!.Value, 1e-9);
        Assert.Equal(0.002 / Math.Sqrt(2), range.Repeatability!.Value, 1e-9);
        Assert.Equal(5, range.Correction!.At((1.01 * 5) + 0.516), 1e-4);
        Assert.Equal(0.02 / Math.Sqrt(12), range.Correction.UncertaintyAt((1.01 * 5) + 0.516), 1e-4);
    }
}
