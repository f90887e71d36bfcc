using System.Text.Json;
using CsCheck;
using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class RunningAnalyzerTests
{
    [Fact]
    public void A_short_run_equals_the_analysis_of_its_readings()
    {
        double[] record = Coverage.Disturb(Noise(4096, "AR(0.8)"), 1, new Random(1));
        Assert.Equal(Json(Analyzer.Analyze(record)), Json(Streamed(record)));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(100, false)]
    [InlineData(1000, false)]
    [InlineData(30, true)]
    [Trait("Category", "Slow")]
    public void A_long_run_is_within_two_percent_nine_times_in_ten(int correlationTime, bool disturbed) =>
        Assert.InRange(Streaming.Differences(correlationTime, 10, disturbed).Percent(run => run.UA <= 0.02), 90, 100);

    [Fact]
    public void Without_cleaning_the_mean_spread_and_short_lags_are_those_of_the_record()
    {
        double[] record = Noise(30_001, "AR(0.9)").Plus(_ => 1e6);
        Analysis run = Streamed(record, AnalysisOptions.NoCleaning);
        Analysis whole = Analyzer.Analyze(record, AnalysisOptions.NoCleaning);
        Assert.Equal(whole.N, run.N);
        Near(whole.Mean!.Value, run.Mean, 1e-15);
        Near(whole.S!.Value, run.S, 1e-10);
        Assert.All(run.Acf!.Zip(whole.Acf!), pair => Assert.Equal(pair.Second, pair.First, 2e-4));
    }

    [Fact]
    public void The_run_cleans_as_it_streams()
    {
        double[] record = Noise(200_000).Plus(i => 5 + (1e-3 * (i - 99_999.5)) + (4 * Math.Sin(0.8 * i)) + (i % 1000 == 17 ? 30 : 0));
        Analysis result = Streamed(record, new() { SampleInterval = 0.001 });

        // The limit lets a few per cent of long runs lose one good reading.
        Assert.InRange(result.Cleaning.Outliers, 200, 201);
        Assert.Equal(1, result.Cleaning.TrendDegree);
        Near(1, result.Cleaning.Drift!.Rate, 0.001);
        Near(800 / (2 * Math.PI), Assert.Single(result.Cleaning.Tones).Frequency, 1e-4);
        Near(1, result.S, 0.01);
        Holds(5, result);
    }

    [Fact]
    public void A_lone_modest_spike_in_a_quiet_run_is_found()
    {
        double[] record = Noise(100_000);
        long before = Streamed(record).Cleaning.Outliers;
        record[50_000] = 8;
        Assert.Equal(before + 1, Streamed(record).Cleaning.Outliers);
    }

    [Fact]
    public void A_slow_cycle_a_step_and_a_warm_up_show_in_the_block_means()
    {
        Near(
            1 / 23_456.0,
            Assert.Single(Streamed(Noise(200_000).Plus(i => Math.Sin(2 * Math.PI * i / 23_456))).Cleaning.Tones).Frequency,
            0.01);
        Assert.InRange(Streamed(Noise(100_000).Plus(i => i < 60_000 ? 0 : 2)).Settled!.From, 60_000, 60_400);
        Analysis warm = Streamed(Noise(100_000).Plus(i => 10 * Math.Exp(-i / 3000.0)));
        Assert.Contains("settling", warm.Codes());
        Assert.Equal(0, warm.Settled!.Mean, warm.Settled.Interval!.HalfWidth);
    }

    [Fact]
    public void A_drift_that_buries_the_noise_still_gives_the_mean_and_no_made_up_spread()
    {
        Analysis result = Streamed(Noise(300_001).Plus(i => 100.0 * (i - 150_000)));
        Holds(0, result);
        Assert.InRange(result.Interval!.HalfWidth, 0.002, 0.02);
        Assert.True(result.S is null or (> 0.95 and < 1.05));
    }

    [Fact]
    public void Readings_are_never_paired_across_a_gap()
    {
        // Runs of three equal readings, each followed by a hole: lag 3 pairs only readings of different runs.
        double[] record = [.. Noise(10_000).SelectMany(value => new[] { value, value, value, double.NaN })];
        Analysis result = Streamed(record, AnalysisOptions.NoCleaning);
        Assert.Equal(2 / 3.0, result.Acf![1], 0.01);
        Assert.Equal(1 / 3.0, result.Acf[2], 0.02);
        Assert.Equal(0, result.Acf[3], 0.02);
    }

    [Fact]
    public void Any_way_of_cutting_the_stream_or_resuming_it_gives_the_same_result()
    {
        double[] record =
            Coverage.Disturb(Noise(40_000, "AR(0.8)"), 1, new Random(1)).Plus(i => i is >= 9000 and < 26_000 ? double.NaN : 0);
        string expected = Json(Streamed(record));
        Gen.Int[0, record.Length].Array[1, 6].ForSeeds(
            8,
            cuts =>
            {
                RunningAnalyzer run = new();
                int from = 0;
                foreach (int to in cuts.Append(9000).Append(26_000).Append(record.Length).Order())
                {
                    if (from is >= 9000 and < 26_000)
                    {
                        run.Skip(to - from);
                    }
                    else
                    {
                        run.Add(record.AsSpan(from..to));
                    }

                    run.Analyze();
                    run = RunningAnalyzer.Load(new MemoryStream(Saved(run.Clone())));
                    from = to;
                }

                Assert.Equal(expected, Json(run.Analyze()));
            });
    }

    [Fact]
    public void The_state_stays_small_over_a_gap_of_years()
    {
        RunningAnalyzer run = new();
        run.Add(Noise(10_000));
        run.Skip(1_000_000_000_000);
        run.Add(Noise(10_000, seed: 2));
        Assert.InRange(Saved(run).Length, 1, 500_000);
        Analysis result = run.Analyze();
        Assert.Equal(20_000, result.N);
        Assert.InRange(result.Interval!.HalfWidth, 0.01, 10);
    }

    [Fact]
    public void A_damaged_checkpoint_is_refused()
    {
        RunningAnalyzer run = new();
        run.Add(Noise(10_000));
        Assert.Throws<InvalidDataException>(() => RunningAnalyzer.Load(new MemoryStream(Saved(run)[..^9])));
        Assert.Throws<InvalidDataException>(() => RunningAnalyzer.Load(new MemoryStream([99, .. Saved(run)[1..]])));
    }

    private static string Json(Analysis result) => JsonSerializer.Serialize(result);

    private static byte[] Saved(RunningAnalyzer run)
    {
        MemoryStream stream = new();
        run.Save(stream);
        return stream.ToArray();
    }
}
