using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class HardCaseTests
{
    private static readonly JsonSerializerOptions WithNaN = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static TheoryData<int> FewReadings => [.. Enumerable.Range(0, 11)];

    [Theory]
    [MemberData(nameof(FewReadings))]
    public void A_few_readings_are_flagged_and_never_narrower_than_the_classical_interval_allows(int n)
    {
        double[] record = Noise(n);
        Analysis result = Analyzer.Analyze(record);
        Assert.Equal(n, result.N);
        Assert.Contains("too-short", result.Codes());
        Assert.Equal(n == 0, result.Mean is null);
        Assert.Equal(n < 2, result.Interval is null);
        Assert.False(result.Interval?.HalfWidth < result.UNaive);
        Assert.False(result.Interval?.K < 1.9599);
    }

    [Fact]
    public void Constant_readings_have_no_uncertainty_unless_the_resolution_is_given()
    {
        double[] record = [.. Enumerable.Repeat(0.1, 1000)];
        Analysis result = Analyzer.Analyze(record);
        Assert.Equal((0.1, 0), (result.Mean, result.S));
        Assert.Equal((null, null, null), (result.UA, result.NEff, result.Interval));
        Assert.Equal(["constant"], result.Codes());
        Assert.Equal(0.001 / Math.Sqrt(12), Analyzer.Analyze(record, new() { Resolution = 0.001 }).Interval!.U, 1e-15);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(50_000)]
    public void With_too_little_noise_the_step_between_codes_bounds_u(int n)
    {
        double[] record = [.. Noise(n).Select(noise => Math.Round(5.003 + (0.0015 * noise), 2))];
        Assert.All([Analyzer.Analyze(record), Streamed(record)], result =>
        {
            Assert.Contains("quantised", result.Codes());
            Near(0.01 / Math.Sqrt(12), result.Interval!.U, 1e-9);
            Holds(5.003, result);
        });
    }

    [Fact]
    public void Codes_that_the_noise_dithers_raise_no_flag() => Assert.InRange(
        Trials.Run("dither", 100, random => Analyzer.Analyze([.. Noise(1000, seed: random.Next()).Select(noise => Math.Round(noise))]))
            .Percent(result => result.Codes().Intersect(["quantised", "non-normal"]).Any()),
        0,
        5);

    [Theory]
    [InlineData(1000)]
    [InlineData(20_000)]
    public void An_offset_of_a_million_million_times_the_noise_changes_nothing(int n)
    {
        double[] record = Noise(n, "AR(0.8)");
        Analysis plain = Streamed(record);
        Analysis offset = Streamed(record.Plus(_ => 1e12));
        Assert.Equal(plain.Mean!.Value, offset.Mean!.Value - 1e12, 2e-4);
        Near(plain.UA!.Value, offset.UA, 1e-3);
        Near(plain.Interval!.HalfWidth, offset.Interval!.HalfWidth, 1e-3);
    }

    [Fact]
    public void Readings_without_any_noise_around_a_trend_claim_no_uncertainty()
    {
        Analysis result = Analyzer.Analyze([.. Enumerable.Range(1, 100).Select(i => 0.1 * i)]);
        Assert.Equal(5.05, result.Mean!.Value, 1e-12);
        Assert.Null(result.Interval);
        Assert.Contains("constant", result.Codes());
    }

    [Fact]
    public void Anticorrelated_noise_gets_a_narrower_interval_and_the_reason()
    {
        Analysis result = Analyzer.Analyze(Noise(4000, "MA(−0.9)"));
        Assert.Equal(4000, result.NEff);
        Assert.Contains("anticorrelated", result.Codes());
        Assert.Contains("cancel", result.Flags.Single(flag => flag.Code == "methods-disagree").Text);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    [InlineData(0.999)]
    public void Any_coverage_probability_is_at_least_as_wide_as_the_normal_law_of_the_truth(double p)
    {
        Interval interval = Analyzer.Analyze(Noise(4000), new() { CoverageProbability = p }).Interval!;
        Assert.Equal(p, interval.P);
        Assert.InRange(interval.HalfWidth / (StudentDistribution.NormalFactor(p) / Math.Sqrt(4000)), 0.9, 5);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void No_record_however_odd_gives_an_exception_a_NaN_or_a_zero_width()
    {
        Gen<double> value = Gen.Frequency(
            (4, Gen.Double[-3, 3]),
            (4, Gen.Int[0, 2].Select(i => (double)i)),
            (1, Gen.OneOfConst(double.NaN, double.PositiveInfinity, 9.9e37, -1e300, 1e-300, 1e59)));
        Gen<double[]> records = Gen.Select(value, Gen.OneOfConst(1, 1, 1, 2, 7, 40, 700)).Array[0, 60]
            .Select(runs => runs.SelectMany(run => Enumerable.Repeat(run.Item1, run.Item2)).ToArray());
        Gen.Select(records, Gen.Int[-1, 3], Gen.Bool, Gen.Enum<IntervalMethod>()).ForSeeds(
            400,
            sample =>
            {
                (double[] record, int degree, bool cleans, IntervalMethod method) = sample;
                AnalysisOptions options = cleans ? new() { FixedTones = [0.25] } : AnalysisOptions.NoCleaning;
                options = options with { TrendDegree = degree < 0 ? null : degree, Method = method };
                RunningAnalyzer run = new(options);
                run.Add(record);
                Inspection whole = Analyzer.Inspect(record, options);

                AssertFinite(new[] { whole.Curves, run.Curves() });
                foreach (Analysis result in new[] { whole.Analysis, run.Analyze() })
                {
                    AssertFinite(result);
                    Assert.True(result.Interval is { HalfWidth: > 0 } || result.Flags.Count > 0);
                    Assert.False(result.Interval?.HalfWidth == 0);
                    Assert.Equal(record.Count(reading => Math.Abs(reading) < 1e60), result.N + result.Cleaning.Outliers);
                }
            });
    }

    private static void AssertFinite(object value)
    {
        string json = JsonSerializer.Serialize(value, WithNaN);
        Assert.DoesNotContain("NaN", json, StringComparison.Ordinal);
        Assert.DoesNotContain("Infinity", json, StringComparison.Ordinal);
    }
}
