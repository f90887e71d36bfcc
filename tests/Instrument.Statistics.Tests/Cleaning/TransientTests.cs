namespace Instrument.Statistics.Tests;

public class TransientTests
{
    [Theory]
    [InlineData("white", 3, 600)]
    [InlineData("white", 1e6, 40)]
    [InlineData("white", 30, 975)]
    [InlineData("AR(0.8)", 8, 300)]
    public void A_step_is_flagged_and_the_part_after_it_gets_a_result(string noise, double height, int at)
    {
        double[] record = Noise(1000, noise).Plus(i => i >= at ? height : 0);
        Analysis result = Analyzer.Analyze(record);
        Assert.Contains("step", result.Codes());
        Assert.Equal(0, result.Cleaning.TrendDegree);
        Near(record.Average(), result.Mean, 0.01);
        Assert.InRange(result.Settled!.From, at, at + 8);
        Assert.Equal(height, result.Settled.Mean, result.Settled.Interval!.HalfWidth);
    }

    [Fact]
    public void The_settled_part_begins_after_the_last_of_several_steps()
    {
        Analysis result = Analyzer.Analyze(Noise(2000).Plus(i => i switch { < 400 => 0, < 900 => 10, < 1300 => -5, _ => 3 }));
        Assert.InRange(result.Settled!.From, 1300, 1305);
        Assert.True(result.Steady);
    }

    [Theory]
    [InlineData("white", 20, 50)]
    [InlineData("white", -5, 100)]
    [InlineData("white", 1000, 8)]
    [InlineData("white", 1e4, 100)]
    [InlineData("AR(0.8)", 30, 150)]
    public void A_warm_up_is_flagged_and_the_settled_result_holds_the_final_level(string noise, double size, double timeConstant)
    {
        Analysis result = Analyzer.Analyze(Noise(2000, noise).Plus(i => 7 + (size * Math.Exp(-i / timeConstant))));
        Assert.Contains("settling", result.Codes());
        Assert.DoesNotContain("step", result.Codes());
        Assert.InRange(result.Settled!.From, 2 * timeConstant, 15 * timeConstant);
        Assert.Equal(7, result.Settled.Mean, result.Settled.Interval!.HalfWidth);
        Assert.True(result.Steady);
    }

    [Fact]
    public void A_warm_up_that_outlasts_the_record_has_no_settled_part()
    {
        Analysis result = Analyzer.Analyze(Noise(500).Plus(i => 100 * Math.Exp(-i / 150.0)));
        Assert.Contains("settling", result.Codes());
        Assert.Null(result.Settled);
        Assert.False(result.Steady);
    }

    [Theory]
    [InlineData("white", 0.01, 20)]
    [InlineData("AR(0.9)", 0.01, 20)]
    [InlineData("AR(0.9)", 0.05, 20)]
    [InlineData("AR(0.9)", 0.03, 1000)]
    public void Spikes_that_fall_together_are_no_steps(string noise, double share, double size)
    {
        const int N = 400_000;
        Random random = new(3);
        double[] record = Noise(N, noise).Plus(
            i => (16.0 * i / N) + (2 * Math.Cos(1.49 * i)) + (random.NextDouble() < share ? size * ((2 * random.Next(2)) - 1) : 0));

        Analysis result = Analyzer.Analyze(record);

        Assert.DoesNotContain("step", result.Codes());
        Assert.Equal(2, result.Cleaning.Tones.Single().Amplitude, 0.02);
        Near(16.0 / N, result.Cleaning.Drift!.Rate, 0.02);
    }

    [Fact]
    public void A_steady_drift_is_neither_a_step_nor_a_warm_up() =>
        Assert.Equal(["drift"], Analyzer.Analyze(Noise(1000).Plus(i => 0.03 * i)).Codes().Intersect(["drift", "step", "settling"]));
}
