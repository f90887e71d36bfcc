using Instrument.Core;
using Instrument.Simulators.Signals;
using MathNet.Numerics.Statistics;

namespace Instrument.Simulators.Tests;

public class SignalTests
{
    private const int Long = 200_000;

    [Theory]
    [InlineData("mean=10 white=2", 2, 0)]
    [InlineData("mean=10 ar=2:0.9", 2, 0.9)]
    [InlineData("mean=10 ar=2:-0.5", 2, -0.5)]
    [InlineData("mean=10 ma=2:4", 2, 0.75)]
    [InlineData("mean=10,white=3,ar=4:0.5", 5, 0.32)]
    [InlineData("mean=10 spikes=10:0.04", 2, 0)]
    [InlineData("mean=10 tone=2:25", 1.41421356, 0)]
    public void Noise_has_the_stated_mean_deviation_and_first_autocorrelation(string spec, double deviation, double correlation)
    {
        double[] readings = Play(spec, Long);

        Assert.Equal(10, readings.Mean(), 0.08);
        Assert.Equal(1, readings.StandardDeviation() / deviation, 0.02);
        Assert.Equal(correlation, Correlation.Pearson(readings[1..], readings[..^1]), 0.01);
    }

    [Fact]
    public void Correlated_noise_is_stationary_from_the_first_reading() =>
        Assert.Equal(1, Enumerable.Range(0, 4000).Select(seed => Play("ar=1:0.999", 1, seed)[0]).StandardDeviation(), 0.05);

    [Fact]
    public void Flicker_noise_has_the_same_allan_deviation_at_every_averaging_time()
    {
        double[] readings = Play("flicker=1", Long);
        double Allan(int length)
        {
            double[] means = [.. readings.Chunk(length).Select(block => block.Average())];
            return means.Zip(means.Skip(1), (one, next) => next - one).RootMeanSquare();
        }

        Assert.Equal(1, Allan(400) / Allan(10), 0.15);
    }

    [Theory]
    [InlineData("mean=1 drift=100", 1.0, 2.0, 3.0)]
    [InlineData("ramp=0.4 quantum=0.5", 0.0, 0.5, 1.0)]
    [InlineData("step=5:0.015", 0.0, 0.0, 5.0)]
    [InlineData("settle=1:0.01", 1.0, 0.36787944117144233, 0.1353352832366127)]
    public void Terms_without_noise_give_their_closed_forms(string spec, params double[] expected) =>
        Assert.Equal(expected, Play(spec, 3), (one, other) => Math.Abs(one - other) < 1e-12);

    [Fact]
    public void The_seed_decides_the_readings()
    {
        Assert.Equal(Play("white=1", 10, seed: 7), Play("white=1", 10, seed: 7));
        Assert.NotEqual(Play("white=1", 10, seed: 7), Play("white=1", 10, seed: 8));
    }

    [Fact]
    public void Channels_are_correlated_through_their_common_part_alone()
    {
        SignalBank bank = new(
            [Spec("white=1"), Spec("white=1"), Spec("white=1 common=0")], Spec("white=1"), channels: 3, interval: 1, seed: 1);
        double[][] scans = [.. Enumerable.Range(0, 50_000).Select(_ => new double[3])];
        Array.ForEach(scans, scan => bank.Next(scan));

        Assert.Equal(0.5, Correlation.Pearson(scans.Select(scan => scan[0]), scans.Select(scan => scan[1])), 0.02);
        Assert.Equal(0, Correlation.Pearson(scans.Select(scan => scan[0]), scans.Select(scan => scan[2])), 0.02);
    }

    [Theory]
    [InlineData("whit=1", "Did you mean 'white'?")]
    [InlineData("ar=1", "ar=SD:PHI")]
    [InlineData("mean=1,5", "'5' is not a term")]
    [InlineData("ma=1:2.5", "whole number")]
    public void A_wrong_signal_says_how_to_write_it(string spec, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Spec(spec)).Message, StringComparison.Ordinal);

    private static SignalSpec Spec(string text) => SignalSpec.Parse(text, "test");

    private static double[] Play(string spec, int count, int seed = 1)
    {
        Signal signal = new(Spec(spec), interval: 0.01, seed);
        return [.. Enumerable.Range(0, count).Select(_ => signal.Next())];
    }
}
