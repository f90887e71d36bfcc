using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

/// <summary>What a verdict needs beside the mean: the slope, the level, and the right name for what moved it.</summary>
public class LevelTests
{
    [Theory]
    [InlineData("white", 12, 0)]
    [InlineData("white", 250, 0.001)]
    [InlineData("AR(0.8)", 250, 0.004)]
    [InlineData("AR(0.9)", 500, 0.1)]
    public void The_slope_is_given_with_an_interval_that_holds_whether_or_not_it_is_significant(string noise, int n, double slope)
    {
        SlopeEstimate[] slopes = Trials.Run(noise, 200, random =>
            Analyzer.Analyze(Process.Named(noise).Draw(n, random).Plus(i => slope * i), new() { SampleInterval = 0.5 }).Slope!);
        Assert.InRange(slopes.Percent(found => Math.Abs(found.Rate - (2 * slope)) <= found.HalfWidth), 91, 100);
    }

    [Fact]
    public void Constant_readings_have_a_slope_only_within_their_resolution()
    {
        double[] record = [.. Enumerable.Repeat(5.0, 100)];
        Assert.Null(Analyzer.Analyze(record).Slope);
        Assert.Equal(0.01 / 100, Analyzer.Analyze(record, new() { Resolution = 0.01 }).Slope!.HalfWidth, 1e-12);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(30_000)]
    public void The_levels_follow_a_ramp_a_step_and_a_warm_up(int n)
    {
        (Func<int, double> Signal, double Lowest, double Highest)[] cases =
        [
            (_ => 20, 20, 20),
            (i => 20 + (90.0 * i / n), 20, 110),
            (i => i < 0.9 * n ? 20 : 70, 20, 70),
            (i => i > 0.4 * n && i < 0.5 * n ? 70 : 20, 20, 70),
            (i => 70 - (50 * Math.Exp(-20.0 * i / n)), 20, 70),
        ];
        foreach ((Func<int, double> signal, double lowest, double highest) in cases)
        {
            double[] record = Noise(n).Plus(signal);
            LevelRange levels = Streamed(record).Levels!;
            Assert.Equal(lowest, levels.Lowest, 1.5);
            Assert.Equal(highest, levels.Highest, 1.5);
            Assert.Equal(signal(n - 1), levels.Latest, 1.5 * levels.LatestHalfWidth);
            Assert.InRange(levels.LatestHalfWidth, 0, 1);
            Assert.Equal((record.Min(), record.Max()), (levels.MinReading, levels.MaxReading));
        }
    }

    [Theory]
    [InlineData(300, 2000, 0)]
    [InlineData(300, 12, 0)]
    [InlineData(40, 500, 0)]
    [InlineData(300, 2000, 8)]
    [InlineData(2000, 300, 0)]
    public void A_staircase_is_steps_of_their_true_size(int length, double height, double settling)
    {
        int[] levels = [0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0];
        double level = 0;
        Analysis result = Streamed(Noise(11 * length).Plus(i => level += ((height * levels[i / length]) - level) / (1 + settling)));
        Assert.Empty(result.Cleaning.Tones);
        Assert.DoesNotContain("flicker", result.Codes());
        Assert.Contains($"steps 10 times, last by -{height} ", result.Flags.Single(flag => flag.Code == "step").Text);
        Assert.Equal(0, result.Settled!.Mean, 1.5 * result.Settled.Interval!.HalfWidth);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    public void Reversals_of_polarity_are_steps(int length)
    {
        Analysis result = Analyzer.Analyze(Noise(2000).Plus(i => i / length % 2 == 0 ? 500 : -500));
        Assert.Empty(result.Cleaning.Tones);
        Assert.Contains($"steps {(2000 / length) - 1} times, last by -1000 ", result.Flags.Single(flag => flag.Code == "step").Text);
    }

    [Theory]
    [InlineData(1860, false)]
    [InlineData(1000, true)]
    public void A_settled_part_is_free_of_the_tones_or_there_is_none(int at, bool isGiven)
    {
        Analysis result = Analyzer.Analyze(Noise(2000).Plus(i => (i >= at ? 3 : 0) + (200 * Math.Sin(2 * Math.PI * i / 370))));
        Assert.Contains("step", result.Codes());
        Assert.Equal(isGiven, result.Settled is not null);
        Assert.Equal(3, result.Settled?.Mean ?? 3, 0.2);
    }

    [Theory]
    [InlineData(4000)]
    [InlineData(40_000)]
    public void The_uncertainty_against_averaging_time_leaves_out_a_drift_that_was_removed(int n)
    {
        RunningAnalyzer run = new();
        run.Add(Noise(n).Plus(i => 0.01 * i));
        Assert.All(run.Curves().Averaging, point => Assert.InRange(point.HalfWidth * Math.Sqrt(point.Time) / 1.96, 0, 2));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(9000)]
    public void Any_magnitude_gives_the_right_result_or_says_that_it_cannot(int n)
    {
        foreach (double[] record in (double[][])[Noise(n).Plus(_ => 10), Noise(n).Plus(i => i < n / 2 ? 10 : 90 + (0.01 * i))])
        {
            Analysis plain = Streamed(record);
            for (int power = -300; power <= 300; power += Math.Abs(power + 5) < 70 || Math.Abs(power + 160) < 15 ? 5 : 20)
            {
                double size = Math.Pow(10, power);
                Analysis result = Streamed([.. record.Select(reading => reading * size)]);
                if (result.Codes().Contains("out-of-range"))
                {
                    Assert.True(Math.Abs(power) > 45 && result.Interval is null && result.Slope is null, $"1e{power}");
                    continue;
                }

                Near(plain.Mean!.Value * size, result.Mean, 1e-6);
                Near(plain.Interval!.HalfWidth * size, result.Interval!.HalfWidth, 0.01);
            }
        }
    }
}
