using System.Globalization;
using Instrument.Engine.Procedures;
using Instrument.Engine.Tests.Stands;
using Instrument.Metrology.Calibration;
using Instrument.Recording;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Engine.Tests.Procedures;

[Trait("Category", "Slow")]
public class CalibrationCoverageTests(ITestOutputHelper output)
{
    /// <summary>INSTRUMENT_TEST_CALIBRATIONS=500 makes it the full study.</summary>
    [Fact]
    public async Task The_points_intervals_hold_the_true_error_under_correlated_noise_and_settling()
    {
        int runs = int.Parse(Environment.GetEnvironmentVariable("INSTRUMENT_TEST_CALIBRATIONS") ?? "15", CultureInfo.InvariantCulture);
        List<CalibrationPoint> points = [];
        for (int seed = 1; seed <= runs; seed++)
        {
            points.AddRange((await Calibrate(seed)).Points);
        }

        int held = points.Count(point => Math.Abs(point.Error!.Value - ((1e-4 * point.Place.Set) + 2e-4)) <= point.Uncertainty!.HalfWidth);
        output.WriteLine(
            $"{held} of {points.Count} intervals hold; "
            + $"the median U is {points.Select(point => point.Uncertainty!.HalfWidth).Order().ElementAt(points.Count / 2):G2}.");

        // Three standard deviations below 95 %, and at least 93 % in the full study.
        Assert.InRange(held, (0.95 * points.Count) - (3 * Math.Sqrt(0.95 * 0.05 * points.Count)), points.Count);

        // The source's noise, ten times the meters', has cancelled.
        Assert.All(points, point => Assert.InRange(point.Uncertainty!.HalfWidth, 0, 3e-4));
    }

    private static async Task<CalibrationRecord> Calibrate(int seed)
    {
        using TempFolder folder = new();
        folder.Write("stand.yaml", $$"""
            devices:
              - { name: cal, profile: simulator-source, settings: { seed: {{seed}} }, signals: ["ar=0.0005:0.95"] }
              - name: meters
                profile: simulator
                follows: cal
                settings: { rate: 200, seed: {{seed + 100_000}} }
                signals: ["gain=1.0001 mean=0.0002 lag=0.02 ar=0.00005:0.8", "lag=0.02 white=0.00001"]
                channels: [{ name: dut, unit: V }, { name: ref, unit: V }]
            """);
        string text = "{ source: cal, channel: dut, reference: ref, points: [0, 1, 5, 10], measure: { wait: 0.3s, count: 150 } }";
        CalibrationPlan plan = PlanFile.Load(folder.Write("plan.yaml", text), TestStand.Drivers);
        FakeTimeProvider clock = new();
        Task<CalibrationRecord> running = new CalibrationRun(plan, new MeasurementStore(folder.Path), new Nobody())
            .RunAsync(plan.HeaderFor("SN", null, clock.GetUtcNow()), null, new() { Time = clock }, CancellationToken.None);
        while (await Task.WhenAny(running, Task.Delay(1)) != running)
        {
            clock.Advance(TimeSpan.FromMilliseconds(20));
        }

        return await running;
    }

    private sealed class Nobody : IOperator
    {
        public Task<string?> AskAsync(string question, CancellationToken cancel) => Task.FromResult<string?>(null);

        public void Show(CalibrationRecord record, TimeSpan left) => Assert.NotEmpty(record.Points);
    }
}
