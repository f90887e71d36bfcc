using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

public class DistributionTests
{
    [Fact]
    public void The_normality_tests_agree_with_SciPy_and_statsmodels()
    {
        double[] sorted = [.. Enumerable.Range(0, 80).Select(i => Math.Pow(i * 37 % 101 / 101.0, 1.5) + (0.2 * Math.Sin(i))).Order()];
        LawTest shapiro = GoodnessOfFit.ShapiroWilk(sorted);
        Assert.Equal(0.972101, shapiro.Statistic, 1e-5);
        Assert.Equal(0.07728, shapiro.P, 1e-4);
        Assert.Equal(0.0771265, GoodnessOfFit.Lilliefors(sorted, FittedDistribution.Normal(sorted)).Statistic, 1e-6);
    }

    [Fact]
    public void The_worked_midrange_example_is_reproduced()
    {
        CentreEstimate estimate = CentreEstimators.Midrange([.. Enumerable.Range(0, 144).Select(i => 8.636 * i / 143)], 144, 0.95)!;
        Assert.Equal(4.318, estimate.Value, 1e-12);
        Assert.Equal(0.0426, estimate.U, 0.00005);
        Assert.InRange(estimate.K, 2.1, 2.2);
    }

    [Theory]
    [InlineData("white", "normal", null)]
    [InlineData("AR(0.8)", "normal", null)]
    [InlineData("uniform", "uniform", "midrange")]
    [InlineData("Laplace", "laplace", "median")]
    [InlineData("exponential", "other", null)]
    public void The_law_is_named_and_the_mean_stays_the_headline(string noise, string law, string? estimator)
    {
        double[] record = Noise(1000, noise, seed: 4);
        Analysis result = Analyzer.Analyze(record, new() { RemoveOutliers = false, OfferMidrange = true });
        Assert.Equal((law, estimator), (result.Distribution!.Law, result.Distribution.Estimate?.Estimator));
        Assert.Equal(record.Average(), result.Mean!.Value, 1e-12);
    }

    [Fact]
    public void The_sum_of_two_uniform_laws_is_a_trapezoid()
    {
        double[] narrow = Noise(1000, "uniform", seed: 2);
        Distribution distribution = Analyzer.Analyze(Noise(1000, "uniform").Plus(i => 0.5 * narrow[i])).Distribution!;
        Assert.Equal(("trapezoid", null), (distribution.Law, distribution.Estimate));
    }

    [Fact]
    public void Correlated_uniform_readings_get_no_midrange()
    {
        double[] held = [.. Noise(500, "uniform").SelectMany(value => Enumerable.Repeat(value, 6))];
        Distribution distribution = Analyzer.Analyze(held).Distribution!;
        Assert.Null(distribution.Estimate);
        Assert.InRange(distribution.Tested, 300, 600);
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("Laplace")]
    [Trait("Category", "Slow")]
    public void An_offered_estimate_holds(string noise)
    {
        (double offered, double covered) = Centres.Measure(Process.Named(noise), 144, 1000);
        Assert.InRange(offered, 40, 100);
        Assert.InRange(covered, 93, 100);
    }
}
