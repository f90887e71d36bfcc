using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Engine.Tests.Stands;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Propagation;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Statistics;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Budgets;

public class LiveBudgetTests
{
    private static readonly Accuracy Sheet = new(0.0035, 0.0005, 10, 2, "a data sheet", null);

    [Fact]
    public void A_channel_without_terms_has_no_budget()
    {
        using TestStand stand = new(OneChannel());
        stand.Send(Noise(200));

        Assert.Null(stand.Result.Window.Budget);
    }

    [Fact]
    public void The_data_sheet_and_stated_terms_join_the_readings_in_both_views_and_in_the_recording()
    {
        using TestStand stand = new(OneChannel("typeB: [{ certificate: 0.0006, k: 2 }]"));
        stand.Device.Accuracy = Sheet;
        stand.Send(Noise(1000, spread: 0.001));
        (Budget budget, Interval typeA) = (stand.Result.Window.Budget!, stand.Result.Window.TypeA.Interval!);

        Assert.Equal(["readings", "data-sheet", "stated"], budget.Contributions.Select(part => part.Origin));
        Assert.Equal(Math.Sqrt((typeA.U * typeA.U) + (0.0002 * 0.0002) + (0.0003 * 0.0003)), budget.StandardUncertainty!.Value, 1e-8);
        Assert.Equal(1, budget.Contributions.Sum(part => part.Share!.Value), 1e-12);
        Assert.Equal(1.96, budget.K!.Value, 0.005);
        Assert.Equal(
            Math.Sqrt(Math.Pow(stand.Result.Window.TypeA.SA!.Value, 2) + (25e-6 * 25e-6) + (0.0003 * 0.0003)), budget.Reading.At(0), 1e-12);
        Assert.Equal(budget.ExpandedUncertainty, stand.Result.Run.Budget!.ExpandedUncertainty);
        Assert.Equal(
            budget.ExpandedUncertainty,
            Dataset.Read(stand.Data, new(), null).Channels[0].Analyze(new AnalysisSettings()).Budget!.ExpandedUncertainty);
    }

    // The limit is 0.0035 % of the meter's reading + 50 µV, at k = 2, times the scale's slope.
    [Theory]
    [InlineData("{ gain: -100, offset: 500 }", 5, (175e-6 + 50e-6) / 2 * 100)]
    [InlineData("{ polynomial: [1, 0, 2], domain: [0, 9] }", 3, (105e-6 + 50e-6) / 2 * 12)]
    [InlineData("{ table: [[4.01, 0], [4.03, 1], [4.05, 9]] }", 4.04, (141.4e-6 + 50e-6) / 2 * 400)]
    [InlineData("{ rtd: pt100 }", 138.5055, (4847.69e-6 + 50e-6) / 2 / 0.37928)]
    public void The_data_sheet_passes_through_the_scale(string scale, double reading, double u)
    {
        using TestStand stand = new(OneChannel($"scale: {scale}"));
        stand.Device.Accuracy = Sheet;
        stand.Send(Noise(100, reading, 1e-6));

        Assert.Equal(1, stand.Result.Window.Budget!.Contributions[1].U!.Value / u, 1e-4);
    }

    [Theory]
    [InlineData("certificate: { due: 2026-03-14 }", null, "")]
    [InlineData("certificate: { due: 2026-03-13 }", null, "calibration-due")]
    [InlineData("certificate: { date: 2025-03-01 }", "It holds for nplc 10, not 1.", "outside-data-sheet calibration-due")]
    [InlineData("dataSheet: false", "It holds for nplc 10, not 1.", "")]
    public void A_meter_outside_its_data_sheet_is_flagged(string key, string? unmet, string codes)
    {
        using TestStand stand = new($"devices: [{{ name: dmm, profile: simulator, {key} }}]");
        stand.Device.Accuracy = Sheet with { UnmetCondition = unmet };
        stand.Send(Noise(500));

        Assert.Equal(codes, string.Join(' ', stand.Result.Window.Flags.Select(flag => flag.Code)));
        Assert.Equal(key == "dataSheet: false", stand.Result.Window.Budget is null);
    }

    [Theory]
    [InlineData("", "pass")]
    [InlineData(", typeB: { uniform: 0.02 }", "undecided")]
    public void The_guard_band_is_the_combined_uncertainty(string term, string verdict)
    {
        using TestStand stand = new(OneChannel($"limits: {{ low: 9.99, high: 10.01 }}{term}"));
        stand.Send(Noise(500));

        Assert.Equal(verdict, stand.Result.Conformity!.Verdict.Word());
    }

    [Fact]
    public void Adding_a_term_never_narrows_the_interval()
    {
        // Welch-Satterthwaite alone would give ν = 1.6 and U = 6.2 here.
        Analysis two = new() { N = 2, Mean = 0, Interval = new("known-acf", 0.95, 1, 12.706, 12.706, 1) };
        ErrorModel errors = new() { Terms = [TypeBTerm.Parse("u=0.5", "", 0)] };

        Assert.Equal(12.706, new MeasurementResult("v", null, two).WithBudget(new("v", errors), 0.95, null).Budget!.ExpandedUncertainty);
    }

    [Fact]
    public void Constant_readings_take_their_uncertainty_from_type_B_and_a_single_one_has_none()
    {
        using TestStand stand = new(OneChannel("typeB: { u: 0.5 }"));
        stand.Send([7]);
        Assert.Null(stand.Result.Window.Budget!.ExpandedUncertainty);

        stand.Send([.. Enumerable.Repeat(7.0, 50)]);
        Assert.Equal(0.98, stand.Result.Window.Budget!.ExpandedUncertainty!.Value, 0.001);
    }

    [Fact]
    public void On_a_record_of_both_signs_a_specification_keeps_its_gain_in_the_rms_and_its_offset_in_the_mean()
    {
        double[] square = [.. Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? 100.0 : -100)];
        RecordErrors errors = new() { Systematic = [.. PropagationRequest.ErrorsOf(new ReadingTerm(0.03, 0, 4), -100, 100)] };

        Assert.Equal(7, errors.UOf(-100), 12);
        Assert.InRange(RecordPropagation.Through(square, errors, record => [RecordSteps.Rms(record)]).U[0], 3, 7);
        Assert.InRange(RecordPropagation.Through(square, errors, record => [RecordSteps.Mean(record)]).U[0], 4, 7);
    }
}
