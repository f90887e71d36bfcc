using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class TrendTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_degree_is_found_and_the_mean_is_unchanged(int degree)
    {
        double[] record = Noise(1000, "AR(0.5)").Plus(i => 30 * Math.Pow((i / 500.0) - 1, degree));
        Analysis result = Analyzer.Analyze(record);
        Assert.Equal(degree, result.Cleaning.TrendDegree);
        Assert.Equal(record.Average(), result.Mean!.Value, 1e-12);
        Near(1, result.S, 0.1);
        Assert.Contains("drift", result.Codes());
        Assert.False(result.Steady);
    }

    [Fact]
    public void The_drift_rate_is_per_second_and_its_uncertainty_allows_for_correlation()
    {
        Drift?[] drifts = Trials.Run("rate", 200, random =>
            Analyzer.Analyze(Noise(1000, "AR(0.8)", random.Next()).Plus(i => 0.02 * i), new() { SampleInterval = 0.5 }).Cleaning.Drift);
        Assert.InRange(drifts.Percent(drift => drift is not null && Math.Abs(drift.Rate - 0.04) <= 2 * drift.URate), 92, 100);

        // √(12 · S(0) / n³) a reading, with S(0) = (1 + φ)/(1 − φ).
        Near(2 * Math.Sqrt(12 * 9 / 1e9), drifts.MedianOf(drift => drift?.URate), 0.3);
    }

    [Fact]
    public void A_forced_degree_is_removed_even_where_none_would_be_found()
    {
        Assert.Equal(2, Analyzer.Analyze(Noise(200), new() { TrendDegree = 2 }).Cleaning.TrendDegree);
        Analysis kept = Analyzer.Analyze(Noise(500).Plus(i => 0.05 * i), AnalysisOptions.NoCleaning);
        Assert.Equal(0, kept.Cleaning.TrendDegree);
        Assert.Contains("left in", kept.Flags.Single(flag => flag.Code == "drift").Text);
    }

    [Fact]
    public void A_random_walk_is_not_removed_as_a_trend_and_the_next_record_agrees()
    {
        (Analysis First, Analysis Next)[] pairs = Trials.Run("walk", 300, random =>
        {
            double level = 0;
            double[] walk = [.. Noise(1000, seed: random.Next()).Select(step => level += step)];
            return (Analyzer.Analyze(walk.AsSpan(0, 500)), Analyzer.Analyze(walk.AsSpan(500)));
        });
        Assert.InRange(pairs.Percent(pair => pair.First.Cleaning.TrendDegree > 0 || pair.First.Cleaning.Tones.Count > 0), 0, 5);
        Assert.InRange(pairs.Percent(pair => Agreement.Agreeing([pair.First, pair.Next], Coverage.Headline) > 0), 88, 100);
        Assert.InRange(pairs.Percent(pair => pair.First.Codes().Contains("flicker")), 80, 100);
    }

    [Theory]
    [InlineData(30, 2)]
    [InlineData(501, 3)]
    public void Removing_a_curved_trend_leaves_the_mean_of_the_readings(int count, int degree)
    {
        double[] record = Noise(count).Plus(i => 50 * Math.Pow((double)i / count, 3));
        Assert.Equal(
            record.Average(),
            Analyzer.Analyze(record, new() { TrendDegree = degree, RemoveOutliers = false, FindTones = false }).Mean!.Value,
            1e-10);
    }
}
