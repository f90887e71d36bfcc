using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class ToneTests
{
    [Fact]
    public void Tones_off_the_grid_are_measured_within_their_uncertainties()
    {
        Tone[][] found = Trials.Run("tones", 100, random => Analyzer.Analyze(
            Noise(1500, "AR(0.5)", random.Next())
                .Plus(i => (3 * Math.Cos((2 * Math.PI * 0.12345 * i) + 1)) + (0.8 * Math.Cos(2 * Math.PI * 0.3777 * i))),
            new() { SampleInterval = 0.01 }).Cleaning.Tones.OrderBy(tone => tone.Frequency).ToArray());
        Assert.InRange(found.Percent(tones => tones.Length == 2), 95, 100);
        Assert.InRange(found.Percent(tones => Math.Abs(tones[0].Frequency - 12.345) <= 2 * tones[0].UFrequency), 88, 99.9);
        Assert.InRange(found.Percent(tones => Math.Abs(tones[0].Amplitude - 3) <= 2 * tones[0].UAmplitude), 88, 99.9);
        Assert.InRange(found.Percent(tones => Math.Abs(tones[0].Phase - 1) <= 2 * tones[0].UPhase), 88, 99.9);
        Assert.InRange(found.Percent(tones => Math.Abs(tones[^1].Amplitude - 0.8) <= 2 * tones[^1].UAmplitude), 88, 99.9);
    }

    [Theory]
    [InlineData(1.6)]
    [InlineData(2.5)]
    [InlineData(7.3)]
    public void A_slow_tone_over_a_broken_number_of_periods_does_not_bias_the_mean(double cycles)
    {
        double[] record = Noise(1000).Plus(i => 10 * Math.Sin(2 * Math.PI * cycles * i / 1000));
        Analysis result = Analyzer.Analyze(record);
        Assert.True(record.Average() > 0.2);
        Near(cycles / 1000, Assert.Single(result.Cleaning.Tones).Frequency, 0.01);
        Assert.Equal(0, result.Cleaning.TrendDegree);
        Assert.InRange(result.Interval!.HalfWidth, 0.04, 0.2);
        Holds(0, result);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(0.8)]
    [InlineData(1.1)]
    public void A_tone_too_slow_to_tell_from_a_trend_is_covered_or_flagged(double cycles)
    {
        Analysis result = Analyzer.Analyze(Noise(1000).Plus(i => 10 * Math.Sin(2 * Math.PI * cycles * i / 1000)));
        Assert.True(Math.Abs(result.Mean!.Value) <= result.Interval!.HalfWidth || result.Codes().Intersect(["drift", "settling"]).Any());
    }

    [Theory]
    [InlineData(20_000, 24)]
    [InlineData(200_000, 20)]
    [InlineData(200_000, 24)]
    [Trait("Category", "Slow")]
    public void Spikes_that_hum_hides_in_its_troughs_make_no_tones_of_their_own(int count, double height)
    {
        Tone[][] found = Trials.Run("hidden spikes", 10, random => Analyzer.Analyze(Noise(count, seed: random.Next()).Plus(i =>
            (3 * Math.Cos(2 * Math.PI * 0.36988 * i)) + (3 * Math.Cos(2 * Math.PI * 0.15712 * i))
            + (random.NextDouble() < 0.02 ? height : 0))).Cleaning.Tones
                .ToArray());
        Assert.All(found, tones => Assert.Equal(2, tones.Length));

        // In white noise of unit variance an amplitude is known to √(2/n).
        Near(Math.Sqrt(2.0 / count), found.Average(tones => tones[0].UAmplitude), 0.15);
    }

    [Fact]
    public void Aliased_mains_hum_is_named()
    {
        Tone tone = Assert.Single(Analyzer.Analyze(
            Noise(2000).Plus(i => 2 * Math.Sin(2 * Math.PI * 50.02 * i / 17)), new() { SampleInterval = 1.0 / 17 }).Cleaning.Tones);
        Assert.Equal(0.98, tone.Frequency, 0.001);
        Assert.Equal(50, tone.Mains);
    }

    [Fact]
    public void A_fixed_frequency_is_removed_however_weak_and_the_search_can_be_switched_off()
    {
        double[] record = Noise(2000).Plus(i => (0.05 * Math.Sin(2 * Math.PI * 60 * i / 100)) + (3 * Math.Sin(i)));
        Tone tone =
            Assert.Single(Analyzer.Analyze(record, new() { SampleInterval = 0.01, FindTones = false, FixedTones = [60] }).Cleaning.Tones);
        Assert.Equal(40, tone.Frequency, 1e-9);
        Assert.Null(tone.UFrequency);
    }

    [Fact]
    public void A_tone_at_half_the_rate_is_removed()
    {
        Analysis result = Analyzer.Analyze(Noise(501).Plus(i => i % 2 == 0 ? 20 : -20));
        Near(20, Assert.Single(result.Cleaning.Tones).Amplitude, 0.01);
        Near(1, result.S, 0.1);
    }

    [Fact]
    public void A_tone_a_million_times_the_noise_leaves_only_the_noise_across_a_gap()
    {
        Analysis result = Analyzer.Analyze(Noise(3000).Plus(i => i is > 1000 and < 1400 ? double.NaN : 1e6 * Math.Sin(0.7 * i)));
        Near(1e6, Assert.Single(result.Cleaning.Tones).Amplitude, 1e-6);
        Near(1, result.S, 0.05);
    }
}
