namespace Instrument.Statistics.Tests;

public class OutlierTests
{
    [Fact]
    public void Spikes_hidden_under_a_drift_and_a_tone_are_found_and_the_raw_readings_stay()
    {
        double[] record = Noise(2000).Plus(i => (0.1 * i) + (15 * Math.Sin(0.9 * i)) + (i is 300 or 1200 or 1201 ? 9 : 0));
        double[] before = [.. record];
        Assert.Equal([300, 1200, 1201], Analyzer.Inspect(record).Outliers);
        Assert.Equal(before, record);
    }

    [Theory]
    [InlineData(1, 1e30)]
    [InlineData(3, -1e6)]
    [InlineData(5, 40)]
    public void Wild_first_readings_are_left_out(int count, double size)
    {
        Analysis result = Analyzer.Analyze(Noise(300).Plus(i => i < count ? size * (i + 1) : 5));
        Assert.Equal(count, result.Cleaning.Outliers);
        Near(1, result.S, 0.15);
        Holds(5, result);
    }

    [Fact]
    public void Rare_neighbouring_codes_are_not_outliers()
    {
        static double Code(int i) => (i % 97, i % 131) switch { (5, _) => 10.0028, (_, 7) => 10.0026, _ => 10.0027 };
        double[] record = [.. Enumerable.Range(0, 500).Select(Code)];
        Assert.Equal(0, Analyzer.Analyze(record).Cleaning.Outliers);
    }

    [Fact]
    public void Codes_that_are_unevenly_used_are_not_outliers()
    {
        Random random = new(3);
        double[] record =
            [.. Enumerable.Range(0, 400).Select(_ => random.NextDouble() switch { < 0.7 => 104.0, < 0.72 => 105, < 0.86 => 114, _ => 94 })];
        Assert.Equal(0, Analyzer.Analyze(record).Cleaning.Outliers);
    }

    [Fact]
    public void One_spike_in_constant_readings_is_an_outlier()
    {
        Analysis result = Analyzer.Analyze([.. Enumerable.Range(0, 100).Select(i => i == 40 ? 100.0 : 5.001)]);
        Assert.Equal((1, 5.001), (result.Cleaning.Outliers, result.Mean));
        Assert.Contains("constant", result.Codes());
    }

    [Fact]
    public void The_tail_of_skewed_noise_is_not_cut_off()
    {
        double[] record = Noise(8000, "exponential");
        Analysis result = Analyzer.Analyze(record);
        Assert.Equal(record.Average(), result.Mean!.Value, 0.002);
        Assert.Contains("non-normal", result.Codes());
    }

    [Fact]
    public void The_limit_can_be_fixed_or_switched_off()
    {
        double[] record = Noise(1000).Plus(i => i == 10 ? 50 : 0);
        Assert.Equal(1000, Analyzer.Analyze(record, new() { RemoveOutliers = false }).N);
        Assert.Equal(1, Analyzer.Analyze(record).Cleaning.Outliers);
        Near(3, Analyzer.Analyze(record, new() { OutlierLimit = 3 }).Cleaning.OutlierLimit, 0.1);
    }
}
