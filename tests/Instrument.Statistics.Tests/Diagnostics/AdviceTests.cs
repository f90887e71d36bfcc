using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class AdviceTests
{
    [Fact]
    public void Correlation_time_and_bandwidth_are_those_of_the_filter()
    {
        Advice advice = Analyzer.Analyze(Noise(200_000, "average of 20"), new() { SampleInterval = 0.01 }).Advice!;
        Near(0.2, advice.CorrelationTime, 0.1);
        Near(2.5, advice.Bandwidth, 0.1);
        Near(0.1, advice.UsefulInterval, 0.1);
        Assert.Null(advice.FloorTime);
    }

    [Fact]
    public void Half_the_uncertainty_takes_three_times_as_long_again()
    {
        double[] record = Noise(1000);
        double now = Analyzer.Analyze(record).Interval!.HalfWidth;
        Near(300, Analyzer.Analyze(record, new() { SampleInterval = 0.1, TargetHalfWidth = now / 2 }).Advice!.TimeToTarget, 1e-9);
    }

    [Fact]
    public void Averaging_stops_helping_where_a_random_walk_overtakes_white_noise()
    {
        // The Allan variance 1/m + q²m/3 is least at m = √3/q.
        double level = 0;
        double[] steps = Noise(50_000, seed: 2);
        Advice advice = Analyzer.Analyze(Noise(50_000).Plus(i => level += 0.01 * steps[i]), new() { TargetHalfWidth = 0.01 }).Advice!;
        Assert.InRange(advice.FloorTime!.Value, 173 / 2, 173 * 2);
        Near(Math.Sqrt(2 / 173.0), advice.Floor, 0.15);
        Assert.Null(advice.TimeToTarget);
    }

    [Theory]
    [InlineData("white")]
    [InlineData("AR(0.9)")]
    public void Stationary_noise_rarely_shows_a_floor(string noise) =>
        Assert.InRange(
            Coverage.Measure(Studies.Noise.Process.Named(noise), 1000, 300).Results.Percent(result => result.Advice!.Floor is not null),
            0,
            5);

    [Fact]
    public void A_target_under_the_wander_or_the_resolution_is_given_up()
    {
        double level = 0;
        Assert.Contains("wander", Measure([.. Noise(100_000).Select(step => level += step)], 0.01).Reason);
        Assert.Contains("codes", Measure([.. Noise(100_000).Select(noise => Math.Round(0.3 + (0.2 * noise)))], 0.01).Reason);
        Assert.Equal(TargetState.Reached, Measure(Noise(100_000, "AR(0.99)"), 0.25).State);
    }

    private static TargetVerdict Measure(double[] record, double target)
    {
        TargetRule rule = new(target);
        TargetVerdict verdict;
        do
        {
            verdict = rule.Judge(Analyzer.Analyze(record.AsSpan(0, (int)rule.NextLook)));
        }
        while (verdict.State == TargetState.Measuring);
        return verdict;
    }
}
