using System.Globalization;
using System.Text.Json;

namespace Instrument.Statistics.Tests;

public class HelperApiTests
{
    // JCGM 100, table G.2.
    [Theory]
    [InlineData(0.95, 1, 12.71)]
    [InlineData(0.99, 16, 2.92)]
    [InlineData(0.95, double.PositiveInfinity, 1.96)]
    public void The_coverage_factor_is_that_of_the_guide(double p, double nu, double k) =>
        Assert.Equal(k, CoverageFactor.Student(p, nu), 0.005);

    [Theory]
    [InlineData(1, 5)]
    [InlineData(0.95, 0)]
    [InlineData(0.95, double.NaN)]
    public void An_impossible_coverage_factor_is_refused(double p, double nu) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => CoverageFactor.Student(p, nu));

    [Fact]
    public void Welch_Satterthwaite_gives_the_example_of_annex_G()
    {
        (double u, double nu) = WelchSatterthwaite.Combine([(0.25, 9), (0.57, 4), (0.82, 14)]);
        Assert.Equal(1.03, u, 0.005);
        Assert.Equal(19.0, nu, 0.05);
    }

    [Fact]
    public void Records_are_correlated_by_time_and_not_by_index()
    {
        double[] shared = Noise(3000);
        double[] own = Noise(3000, seed: 2);
        AnalysisOptions options = new() { SampleInterval = 0.1 };
        TimedRecord early = new(shared.AsSpan(0, 2500), options, end: 249.9);
        TimedRecord late = new(shared.Plus(i => own[i]).AsSpan(500), options, end: 299.9);

        CorrelationEstimate estimate = early.CorrelationWith(late)!;
        Assert.Equal(Math.Sqrt(0.5), estimate.R, 0.04);
        Near(1.96 / Math.Sqrt(2000), estimate.NoiseLimit, 0.1);
        Assert.Null(early.CorrelationWith(new(own, options, end: 1000)));
    }

    [Fact]
    public void Segments_end_at_fixed_slots_and_show_that_the_naive_interval_is_too_narrow()
    {
        double[] record = Noise(4096, "AR(0.9)");
        RecordSegments cut = RecordSegments.Of(record, endSlot: 4096 + 10, Analyzer.Analyze(record), AnalysisOptions.NoCleaning);
        Assert.Equal((256, 15), (cut.Length, cut.Segments.Count));
        Assert.Equal(record[^266..^10].Average() - record[246..^10].Average(), cut.Segments[^1].Offset, 1e-12);
        Assert.All(cut.Segments, segment => Assert.True(segment.HalfWidth > 2 * segment.NaiveHalfWidth));
    }

    [Fact]
    public void The_clearer_names_stay_out_of_JSON() => Assert.Equal(
        """{"Method":"ftz","P":0.95,"U":1,"K":2,"HalfWidth":2,"Nu":null,"NEff":null}""",
        JsonSerializer.Serialize(new Interval("ftz", 0.95, 1, 2, 2, null)));

    [Fact]
    public void No_text_follows_the_current_culture()
    {
        double[] record = Noise(1000, "MA(−0.6)").Plus(i => -0.0123 * i);
        string[] Texts() =>
        [
            .. Analyzer.Analyze(record).Flags.Select(flag => flag.Text),
            KnownAcf.FromValues([0.5, 0.25]).ToString(),
            KnownAcf.FirstOrder(1.5).ToString(),
        ];
        string[] invariant = Texts();
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NegativeSign = "~";
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = commas;
            Assert.Equal(invariant, Texts());
            Assert.Contains("values 0.5 0.25", Texts());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
