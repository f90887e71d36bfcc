using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

public class LearnedNoiseTests
{
    private static readonly AnalysisOptions White = new() { Noise = LearnedNoise.From(Noise(20_000, seed: 7), "day.csv") };

    [Theory]
    [InlineData("white")]
    [InlineData("AR(0.99)")]
    [InlineData("Butterworth, 4th order")]
    [InlineData("resonance + AR(0.7)")]
    [Trait("Category", "Slow")]
    public void A_learned_interval_holds_at_nearly_the_ideal_width(string noise) =>
        Assert.All(Learning.Measure(Process.Named(noise), 300), cell => Assert.True(cell is { Covered: > 91, Width: < 1.15 }, $"{cell}"));

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(6000)]
    public void The_result_names_its_noise(int n)
    {
        Analysis result = Streamed(Noise(n), White);
        Assert.Equal(new NoiseOrigin("day.csv", 20_000, Wanders: false), result.Noise);
        Assert.Equal("learned", result.Interval!.Method);
        Near(1 / Math.Sqrt(n), result.Interval.U, 0.2);
        Assert.DoesNotContain("too-short", result.Codes());
    }

    [Theory]
    [InlineData("white", 3, "scatter more")]
    [InlineData("white", 0.1, "smoother")]
    [InlineData("AR(0.96)", 1, "smoother")]
    public void Readings_that_do_not_fit_get_the_default_interval_and_a_flag(string noise, double gain, string why)
    {
        double[] record = [.. Noise(30, noise).Select(reading => gain * reading)];
        Analysis result = Analyzer.Analyze(record, White);
        Assert.Equal(Analyzer.Analyze(record).Interval, result.Interval);
        Assert.Contains(why, result.Flags.Single(flag => flag.Code == "noise-changed").Text);
    }

    [Fact]
    public void Noise_learned_at_another_rate_is_not_used()
    {
        LearnedNoise? noise = LearnedNoise.From(Noise(2000), "slow.csv", new() { SampleInterval = 1 });
        Assert.Contains("noise-changed", Analyzer.Analyze(Noise(30), new() { Noise = noise, SampleInterval = 0.1 }).Codes());
    }

    [Fact]
    public void Steps_between_items_are_left_out()
    {
        LearnedNoise noise = LearnedNoise.From(Noise(9000).Plus(i => 50 * (i / 300 % 7)), "items")!;
        Near(1 / Math.Sqrt(20), Analyzer.Analyze(Noise(20), new() { Noise = noise }).Interval!.U, 0.15);
    }

    [Fact]
    public void Hum_that_ten_readings_cannot_find_stays_in_their_interval()
    {
        LearnedNoise noise = LearnedNoise.From(Noise(9000).Plus(i => 10 * Math.Sin(2 * Math.PI * i / 20)), "hum")!;
        Analysis result = Analyzer.Analyze(Noise(10).Plus(i => 10 * Math.Sin(2 * Math.PI * i / 20)), new() { Noise = noise });
        Assert.Equal("learned", result.Interval!.Method);
        Holds(0, result);
    }

    [Fact]
    public void Under_a_random_walk_the_interval_is_about_the_next_measurement()
    {
        double sum = 0;
        double[] walk = [.. Noise(6030).Select(step => sum += step)];
        Analysis result = Analyzer.Analyze(walk.AsSpan(6000), new() { Noise = LearnedNoise.From(walk.AsSpan(0, 6000), "walk") });

        // The Allan variance of a walk with unit steps is (2m² + 1)/(6m).
        Assert.True(result.Noise!.Wanders);
        Near(Math.Sqrt(1801 / 180.0), result.Interval!.U, 0.25);
    }

    [Fact]
    public void Too_few_or_constant_readings_teach_nothing()
    {
        Assert.Null(LearnedNoise.From(Noise(100), "short"));
        Assert.Null(LearnedNoise.From(new double[5000], "flat"));
        Assert.Null(LearnedNoise.From([], "empty"));
    }

    [Fact]
    public void A_target_is_reached_in_about_the_ideal_number_of_readings() =>
        Assert.InRange(Learning.Stop(Process.Named("AR(0.5)"), 100, 20).Readings, 0.9, 1.3);

    [Fact]
    [Trait("Category", "Slow")]
    public void Later_windows_of_real_records_agree() => Assert.InRange(
        Agreement.Records.Average(record => Learning.OnReal(Agreement.Read(Outside.DataFile(record.File))[..9000], 10).Agreeing), 93, 100);

    [Theory]
    [InlineData(0.1, 100)]
    [InlineData(0.25, 100)]
    [InlineData(0.4, 3)]
    [InlineData(0.7, 1.6)]
    public void Noise_lets_a_mean_see_between_codes(double sigma, double widest)
    {
        (double covered, double width) = AwkwardNoise.Quantised(sigma, 500, 150);
        Assert.InRange(covered, 93, 100);
        Assert.InRange(width, 1, widest);
    }

    [Fact]
    public void Rare_pulses_to_one_side_stay_in_the_mean() => Assert.InRange(AwkwardNoise.Pulses(0.7, 300, 300), 92, 100);

    [Fact]
    public void The_intervals_own_n_eff_gives_its_u()
    {
        Analysis result = Analyzer.Analyze(Noise(500, "AR(0.8)"));
        Near(result.Interval!.U, result.S / Math.Sqrt(result.Interval.NEff!.Value), 1e-12);
    }
}
