using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

/// <summary>
/// A seeded part of the studies behind docs/validation.md, on the noises and records that tuned the method.
/// They show that a change has made nothing worse; <see cref="HeldOutNoiseTests"/> shows that the interval holds elsewhere.
/// </summary>
[Trait("Category", "Slow")]
public class StudyRegressionTests
{
    [Theory]
    [InlineData("white", 250)]
    [InlineData("AR(0.8)", 60)]
    [InlineData("AR(0.9)", 1000)]
    [InlineData("average of 5", 60)]
    [InlineData("average of 20", 250)]
    [InlineData("MA(−0.6)", 1000)]
    [InlineData("white + AR(0.9)", 250)]
    [InlineData("exponential", 250)]
    public void The_interval_holds_without_being_wide_and_cleaning_finds_nothing(string noise, int n)
    {
        Coverage.Cell cell = Coverage.Measure(Process.Named(noise), n, 500);
        Assert.InRange(cell.Covered, 93, 100);
        Assert.InRange(cell.Width, 1, 1.75);
        Assert.InRange(cell.FalselyCleaned, 0, 5);
    }

    [Theory]
    [InlineData("AR(0.9)")]
    [InlineData("AR(−0.5)")]
    public void Drift_tones_and_spikes_cost_neither_coverage_nor_much_width(string noise)
    {
        Coverage.Cell disturbed = Coverage.Measure(Process.Named(noise), 1000, 200, disturbed: true);
        Assert.InRange(disturbed.Covered, 91, 100);
        Assert.InRange(disturbed.Width / Coverage.Measure(Process.Named(noise), 1000, 200).Width, 0.9, 1.5);
    }

    [Theory]
    [InlineData("white")]
    [InlineData("AR(0.8)")]
    public void Flags_are_rare_on_clean_noise(string noise) =>
        Assert.DoesNotContain(
            FalseFlags.Rates(Process.Named(noise), 1000, 400), rate => rate is { Key: not "methods-disagree", Value: > 5 });

    [Fact]
    public void Stopping_at_a_target_keeps_the_coverage()
    {
        (double covered, double reached, _) = Stopping.Measure(Process.Named("white + AR(0.9)"), 100, 150);
        Assert.InRange(covered, 93, 100);
        Assert.Equal(100, reached);
    }

    [Fact]
    public void Long_gaps_do_not_cost_coverage()
    {
        Analysis[] results = Trials.Run(
            "gaps", 300, random => Analyzer.Analyze(Noise(6000, "AR(0.9)", random.Next()).Plus(i => i % 2800 < 300 ? 0 : double.NaN)));
        Assert.InRange(results.Percent(result => Math.Abs(result.Mean!.Value) <= result.Interval!.HalfWidth), 93, 100);
    }

    [Fact]
    public void Neighbouring_windows_of_real_records_agree()
    {
        double[][] records = [.. Agreement.Records.Select(record => Agreement.Read(Outside.DataFile(record.File)))];
        double average = records.SelectMany(
            record => Agreement.Windows.Select(window => Agreement.Agreeing(Agreement.Analyze(record, window), Coverage.Headline)))
            .Average();
        Assert.InRange(average, 93, 100);
    }

    [Fact]
    public void The_studies_know_the_true_uncertainty_of_a_mean()
    {
        // For AR(1), n · variance = (1 + φ)/(1 − φ) − 2φ(1 − φⁿ)/(n(1 − φ)²).
        Near(Math.Sqrt((9 - (40 * (1 - Math.Pow(0.8, 60)) / 60)) / 60), Process.Named("AR(0.8)").UOfMean(60), 1e-5);
        Assert.Equal(48, Process.Cells(Process.Main, 60, 250, 1000, 8000).Count());
    }
}
