namespace Instrument.Statistics.Tests;

public class FirstZeroTests
{
    private static readonly AnalysisOptions Published = AnalysisOptions.NoCleaning with { Method = IntervalMethod.Ftz };

    [Theory]
    [InlineData(0.0241, 0.0244, 0.0043)]
    [InlineData(0.0397, 0.0402, 0.0071)]
    public void The_worked_example_of_Warsza_and_Zieba_is_reproduced(double s, double sA, double uA)
    {
        FirstZero sums = new(120, 120, s * s * 119);
        double[] weighted = [0.7804, 0.464, 0.127];
        Assert.All(weighted, (term, i) => Assert.True(sums.Add(term / (1 - ((i + 1) / 120.0)))));
        Assert.False(sums.Add(-0.02));

        Analysis result = sums.Estimates();
        Assert.Equal(3, result.LagCutoff);
        Assert.Equal(32.1, result.NEff!.Value, 0.05);
        Assert.Equal(1.012, result.Ka!.Value, 0.0005);
        Assert.Equal(1.96, result.Kb!.Value, 0.005);
        Assert.Equal(sA, result.SA!.Value, 0.00005);
        Assert.Equal(uA, result.UA!.Value, 0.00005);
    }

    [Fact]
    public void The_worked_example_of_Dorozhovets_and_Warsza_is_reproduced()
    {
        FirstZero sums = new(121, 121, 0.02636 * 0.02636 * 120);
        double[] rho = [0.7757, 0.4612, 0.1934, 0.0869, 0.0478, 0.0353, 0.0259];
        Assert.All(rho, (value, i) => Assert.True(sums.Add(value * (120 - i) / 121)));

        Interval interval = sums.DorozhovetsWarsza(0.95)!;
        Assert.Equal(29, interval.Nu!.Value + 1, 0.5);
        Assert.Equal(0.0049, interval.U, 0.00005);
    }

    [Fact]
    public void A_hole_keeps_later_readings_in_their_place()
    {
        // d = 1, 1, (0), −1, −1: r₁ = 2/4, r₂ = −1/4, and the weight is 1 − 1/5.
        Analysis result = Analyzer.Analyze([11, 11, double.NaN, 9, 9], Published);
        Assert.Equal((4, 1), (result.N, result.LagCutoff));
        Assert.Equal(4 / (1 + (2 * 0.8 * 0.5)), result.NEff!.Value, 1e-12);
        Assert.Equal((4 / 1.5) - 1, result.NuEff!.Value, 1e-12);
    }

    [Fact]
    public void The_cut_off_reaches_tens_of_thousands()
    {
        // A ramp's autocorrelation, 1 − 3x + 2x³, first vanishes at x = (√3 − 1)/2.
        Analysis result = Analyzer.Analyze([.. Enumerable.Range(0, 100_000).Select(i => (double)i)], Published);
        Assert.Equal(100_000 * (Math.Sqrt(3) - 1) / 2, result.LagCutoff!.Value, 1.5);
    }

    [Fact]
    public void A_long_cut_off_under_noise_is_the_first_zero_of_every_lag()
    {
        double[] record = Noise(200_000).Plus(i => 0.2 * Math.Sin(i / 9000.0));
        double mean = record.Average();
        double[] all = Autocorrelation.Sums(record.Plus(_ => -mean), record.Length);
        Assert.Equal(Array.FindIndex(all, sum => sum <= 0) - 1, Analyzer.Analyze(record, Published).LagCutoff);
    }

    [Fact]
    public void A_large_offset_costs_no_digits()
    {
        // Built as NIST's NumAcc4 is.
        Analysis result =
            Analyzer.Analyze([10_000_000.2, .. Enumerable.Range(0, 1000).Select(i => i % 2 == 0 ? 10_000_000.1 : 10_000_000.3)], Published);
        Near(10_000_000.2, result.Mean, 1e-15);
        Near(0.1, result.S, 1e-8);
        Near(-0.999, result.Acf![1], 1e-8);
        Assert.Equal(1001, result.NEff);
    }

    [Fact]
    public void Independent_readings_get_the_classical_interval()
    {
        Interval interval =
            Analyzer.Analyze([1, 4, 2, 8, 5], AnalysisOptions.NoCleaning with { KnownAcf = KnownAcf.Independent }).Interval!;
        Assert.Equal(Math.Sqrt(7.5 / 5), interval.U, 1e-12);
        Assert.Equal(2.776445, interval.K, 1e-6);
    }

    [Fact]
    public void A_known_ACF_gives_the_true_uncertainty_and_leaves_the_published_values_alone()
    {
        double[] averaged = Noise(20_000, "average of 20");
        Analysis result = Analyzer.Analyze(averaged, new() { KnownAcf = KnownAcf.MovingAverage(20) });
        Near(Math.Sqrt(20.0 / 20_000), result.Interval!.U, 0.05);
        Assert.Equal(Analyzer.Analyze(averaged).UA, result.UA);
        Near(
            Math.Sqrt(19.0 / 20_000),
            Analyzer.Analyze(Noise(20_000, "AR(0.9)"), new() { KnownAcf = KnownAcf.FirstOrder(-1 / Math.Log(0.9)) }).Interval!.U,
            0.05);
    }

    [Fact]
    public void Listed_values_are_cut_at_their_first_zero()
    {
        Analysis result = Analyzer.Analyze(Noise(1000), new() { KnownAcf = KnownAcf.FromValues([1, 0.5, -0.1, 0.9]) });
        double nEff = 1000 / (1 + (2 * 0.999 * 0.5));
        Near(result.S!.Value * Math.Sqrt(999 / (1000 * (nEff - 1))), result.Interval!.U, 1e-12);
    }
}
