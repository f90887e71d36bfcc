using Instrument.Core;
using Instrument.Engine.Tests.Stands;
using Instrument.Metrology.Results;
using Instrument.Metrology.Verdicts;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Channels;

public class SensorChannelTests
{
    private const string Line = "{ origin: 3.5, coefficients: [8, 2], covariance: [[0.04, 0], [0, 0.01]], range: [1, 6], due: 2026-03-15 }";

    [Fact]
    public void A_thermocouple_follows_its_cold_junction_reading_by_reading_and_takes_over_its_error()
    {
        using TestStand test = new("""
            devices:
              - name: dmm
                profile: simulator
                channels:
                  - { name: oven, clean: none, scale: { thermocouple: K, coldJunction: cj } }
                  - { name: cj, unit: °C, typeB: { u: 0.5 } }
            """);

        // Type K gives 12.209 mV at 300 °C, 1.000 mV at 25 °C and 4.096 mV at 100 °C.
        test.Send([11.209e-3, 8.113e-3, 11.209e-3, 8.113e-3, 5e-3], [25, 100, 25, 100, double.NaN]);
        MeasurementResult oven = test.Result.Window;
        Assert.Equal((4, "°C"), (oven.N, oven.Unit));
        Assert.Equal(300, oven.Mean!.Value, 0.03);
        Assert.InRange(oven.TypeA.S!.Value, 0, 0.03);
        Assert.Equal(0.5 * 40.4 / 41.4, oven.Budget!.Contributions.Single(part => part.Name.Contains("cold junction")).U!.Value, 0.01);
    }

    [Fact]
    public void A_cold_junction_on_another_device_must_be_fresh()
    {
        using TestStand test = new("""
            devices:
              - { name: dmm, profile: simulator, channels: [{ name: oven, scale: { thermocouple: K, coldJunction: cj } }] }
              - { name: probe, profile: simulator, channels: [{ name: cj, unit: °C }] }
            """);
        test.Devices["probe"].Send([25]);
        test.Step();
        test.Send([11.209e-3, 11.209e-3]);
        test.Step(60);
        test.Send([11.209e-3, 11.209e-3]);
        Assert.Equal((2, 2), (test.Result.Window.N, test.Result.Invalid));
    }

    [Fact]
    public void A_cold_junction_that_is_no_temperature_is_refused() => Assert.Contains("not in °C", Assert.ThrowsAny<InputException>(() =>
        new TestStand("devices: [{ profile: simulator, channels: [{ name: a, scale: { thermocouple: K, coldJunction: b } }, { name: b, "
            + "unit: V }] }]")).Message);

    [Theory]
    [InlineData("", 5.5, 12, 0.2828, false)]
    [InlineData(", inverse: true", 12, 5.5, 0.1414, false)]
    [InlineData("", 7.5, 16, 0.4472, true)]
    public void A_calibration_scales_the_readings_and_enters_the_budget(string more, double reading, double value, double u, bool isOutside)
    {
        using TestStand test = new(OneChannel($"scale: {{ calibration: {Line}{more} }}"));
        test.Send(Noise(50, reading, 1e-6));
        Assert.Equal(value, test.Result.Window.Mean!.Value, 1e-5);
        Assert.Equal(u, test.Result.Window.Budget!.StandardUncertainty!.Value, 1e-4);
        Assert.Equal(
            (isOutside, false), (test.Result.Window.HasFlag("outside-calibration"), test.Result.Window.HasFlag("calibration-due")));
        test.Step(3 * 86400);
        Assert.True(test.Result.Window.HasFlag("calibration-due"));
    }

    [Fact]
    public void A_channel_learns_its_noise_across_items_and_restarts_but_not_across_instruments()
    {
        string stand = OneChannel("window: 20, noise: learned");
        using TestStand test = new(stand);
        for (int item = 0; item < 6; item++)
        {
            test.Send(Noise(400, mean: item, seed: item));
            test.Reset();
        }

        foreach (bool restarts in (bool[])[false, true])
        {
            if (restarts)
            {
                test.Restart(stand, downSeconds: 5);
            }

            test.Send(Noise(21, mean: 7, seed: 9));
            Assert.Equal("learned", test.Result.Window.TypeA.Interval!.Method);
            Assert.InRange(test.Result.Window.TypeA.Interval.U, 0.9 * 0.01 / Math.Sqrt(20), 1.25 * 0.01 / Math.Sqrt(20));
        }

        test.Device.Become(identity: "Another");
        test.Send(Noise(21, mean: 7, seed: 9));
        Assert.Null(test.Result.Window.TypeA.Noise);
    }

    [Theory]
    [InlineData("{ nominal: 10V, tolerance: 0.1%, maxU: 500ppm }", Verdict.Pass)]
    [InlineData("{ maxU: 20ppm }", Verdict.Undecided)]
    [InlineData("{ high: 9900mV }", Verdict.Fail)]
    public void Limits_take_units_and_ratios(string limits, Verdict verdict)
    {
        using TestStand test = new(OneChannel($"unit: V, limits: {limits}"));
        test.Send(Noise(200));
        Assert.Equal(verdict, test.Result.Window.Conformity!.Verdict);
    }
}
