using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Metrology.Tests.Verdicts;

public class VerdictTests
{
    [Theory]
    [InlineData(10, "pass")]
    [InlineData(10.75, "pass")]
    [InlineData(10.8, "undecided")]
    [InlineData(11.2, "undecided")]
    [InlineData(11.3, "fail")]
    [InlineData(9.2, "undecided")]
    [InlineData(8.7, "fail")]
    public void Within_one_U_of_a_limit_the_verdict_is_undecided(double mean, string verdict) =>
        Assert.Equal(verdict, Result(mean, 0.25).JudgedBy(new Limits { Low = 9, High = 11 }, View.Record).Conformity!.Verdict.Word());

    [Theory]
    [InlineData(0.5, "pass")]
    [InlineData(-0.9, "undecided")]
    [InlineData(-1.3, "fail")]
    public void A_drift_is_judged_with_its_own_uncertainty(double rate, string verdict) =>
        Assert.Equal(verdict, Result(10, 0.25, rate).JudgedBy(new Limits { MaxDrift = 1 }, View.Record).Conformity!.Verdict.Word());

    [Fact]
    public void Nothing_passes_without_an_uncertainty_with_too_large_a_one_or_with_overloads()
    {
        Limits limits = new() { High = 11, MaxU = 0.3 };
        MeasurementResult[] doubtful =
            [new("v", "V", new() { Mean = 10 }), Result(10, 0.4), Result(10, 0.25) with { Flags = [new Flag("overload", "")] }];

        Assert.All(doubtful, result => Assert.Equal("undecided", result.JudgedBy(limits, View.Record).Conformity!.Verdict.Word()));
        Assert.Null(Result(10, 0.25).JudgedBy(new Limits(), View.Record).Conformity);
    }

    [Theory]
    [InlineData("3.6/h", 0.001)]
    [InlineData("6 / 10min", 0.01)]
    [InlineData("2e-6/s", 2e-6)]
    [InlineData("36uV/h", 1e-8)]
    public void A_drift_limit_names_its_time(string text, double perSecond) =>
        Assert.Equal(perSecond, Rates.Parse(text, "here", "V").Value, 1e-15);

    [Theory]
    [InlineData("0.1")]
    [InlineData("0.1/")]
    [InlineData("1/week")]
    public void A_drift_limit_without_one_is_refused(string text) =>
        Assert.Contains("2e-6/h", Assert.Throws<InputException>(() => Rates.Parse(text, "here", "V")).Message);

    private static MeasurementResult Result(double mean, double halfWidth, double? drift = null) => new("v", "V", new()
    {
        Mean = mean,
        Interval = new Interval("ftz", 0.95, halfWidth / 2, 2, halfWidth, null),
        Slope = drift is { } rate ? new SlopeEstimate(rate, 0.1, 0.2) : null,
        Cleaning = new CleaningReport { Drift = drift is { } found ? new Drift(found, 0.1) : null },
    })
    { SampleInterval = 1 };
}
