using System.Globalization;
using Instrument.Studies;

namespace Instrument.Statistics.Tests;

public class AllanTests
{
    [Theory]
    [InlineData(1, 0.2922319, 0.2922319)]
    [InlineData(10, 0.09965736, 0.09159953)]
    [InlineData(100, 0.03897804, 0.03241343)]
    public void The_test_set_of_NIST_SP_1065_gives_its_published_values(int factor, double plain, double overlapping)
    {
        double[] readings = new double[1000];
        for (long i = 0, state = 1234567890; i < 1000; i++, state = 16807 * state % int.MaxValue)
        {
            readings[i] = (double)state / int.MaxValue;
        }

        AllanPoint point = Assert.Single(AllanDeviation.Of(readings, 1, [factor]));
        Near(plain, point.Deviation, 1e-6);
        Near(overlapping, point.Overlapping, 1e-6);
    }

    [Theory]
    [InlineData("nbs14/PHASE.DAT", "nbs14/phase_dat_adev_octave.txt", true, false)]
    [InlineData("nbs14/PHASE.DAT", "nbs14/phase_dat_oadev_octave.txt", true, true)]
    [InlineData("keysight-53230a/tic_phase.txt", "keysight-53230a/tic_adev.txt", true, false)]
    [InlineData("keysight-53230a/tic_phase.txt", "keysight-53230a/tic_oadev.txt", true, true)]
    [InlineData("ocxo/ocxo_frequency.txt", "ocxo/stable32_oadev_alltau.txt", false, true)]
    public void Real_records_match_the_tables_of_Stable32(string record, string table, bool isPhase, bool overlaps)
    {
        double[] readings = Agreement.Read(Outside.DataFile(record));
        double[][] rows = [.. File.ReadLines(Outside.DataFile(table)).Where(line => !line.StartsWith('#') && line.Trim().Length > 0)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                .ToArray())];
        int[] factors = [.. rows.Select(row => (int)row[0])];
        IReadOnlyList<AllanPoint> points = isPhase ? AllanDeviation.OfPhase(readings, 1, factors) : AllanDeviation.Of(readings, 1, factors);

        Assert.Equal(rows.Length, points.Count);
        Assert.All(points, (point, i) => Near(rows[i][5] * (isPhase ? 1 : 1e7), overlaps ? point.Overlapping : point.Deviation, 2e-4));
    }

    [Fact]
    public void The_limits_hold_the_true_deviation_about_68_percent_of_the_time()
    {
        AllanPoint[] points = Trials.Run("allan", 500, random => AllanDeviation.Of(Noise(1024, seed: random.Next()))[4]);
        Assert.InRange(points.Percent(point => point.Low <= 0.25 && point.High >= 0.25), 62, 75);
        Assert.InRange(points.Percent(point => point.OverlappingLow <= 0.25 && point.OverlappingHigh >= 0.25), 62, 75);
    }

    [Fact]
    public void A_few_averages_never_get_tight_limits() => Assert.All(
        Trials.Run("few", 200, random => AllanDeviation.Of(Noise(1280, seed: random.Next()))[8]),
        point => Assert.InRange(point.OverlappingHigh / point.OverlappingLow, 1.5, 5));

    [Fact]
    public void The_spectrum_of_a_record_and_of_a_run_is_that_of_the_filter()
    {
        double[] record = Noise(400_000, "AR(0.8)");
        AnalysisOptions options = new() { SampleInterval = 0.01 };
        RunningAnalyzer run = new(options);
        run.Add(record);
        Assert.All([Analyzer.Inspect(record, options).Curves.Spectrum, run.Curves().Spectrum], spectrum =>
        {
            Assert.InRange(spectrum[0].Frequency, 0, 0.001);
            Assert.InRange(spectrum[^1].Frequency, 48, 50);
            Assert.All(spectrum.Where(point => point.Frequency > 1), point =>
                Near(Math.Sqrt(0.02 * 0.36 / (1.64 - (1.6 * Math.Cos(2 * Math.PI * point.Frequency * 0.01)))), point.Density, 0.15));
        });
    }

    [Fact]
    public void A_run_gives_the_Allan_deviation_of_the_whole_record()
    {
        double[] record = Noise(100_000, "white + AR(0.99)");
        RunningAnalyzer run = new(AnalysisOptions.NoCleaning);
        run.Add(record);
        IReadOnlyList<AllanPoint> streamed = run.Curves().Allan;
        IReadOnlyList<AllanPoint> whole = AllanDeviation.Of(record);
        Assert.Equal(whole.Select(point => point.Tau), streamed.Select(point => point.Tau));
        Assert.All(whole, (point, i) =>
        {
            Near(point.Deviation, streamed[i].Deviation, 1e-9);
            Near(point.Overlapping, streamed[i].Overlapping, 0.02);
        });
    }
}
