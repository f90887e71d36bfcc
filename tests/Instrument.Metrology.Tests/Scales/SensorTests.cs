using System.Globalization;
using System.Text;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Scales;

namespace Instrument.Metrology.Tests.Scales;

public class SensorTests
{
    public static TheoryData<string> Types => [.. Thermocouple.Types];

    [Theory]
    [MemberData(nameof(Types))]
    public void A_thermocouple_matches_every_value_of_NISTs_table_and_comes_back(string type)
    {
        Thermocouple couple = Thermocouple.Of(type[0]);
        (int direction, int checkedValues) = (1, 0);
        IEnumerable<string> lines = File.ReadLines(Outside.DataFile($"its90/type_{type.ToLowerInvariant()}.tab"), Encoding.Latin1);
        foreach (string[] cells in lines.TakeWhile(line => !line.StartsWith('*'))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            direction = cells is ["°C", "0", var second, ..] ? int.Parse(second, CultureInfo.InvariantCulture) : direction;
            for (int k = 1; k < cells.Length && int.TryParse(cells[0], CultureInfo.InvariantCulture, out int decade); k++, checkedValues++)
            {
                double celsius = decade + (direction * (k - 1));
                Assert.Equal(double.Parse(cells[k], CultureInfo.InvariantCulture), 1000 * couple.Volts(celsius), 0.000501);
                Assert.Equal(celsius, celsius < couple.Lowest ? celsius : couple.Celsius(couple.Volts(celsius)), 1e-3);
            }
        }

        Assert.InRange(checkedValues, 670, 2100);
    }

    [Theory]
    [InlineData("{ thermocouple: K, coldJunction: 0 }", 4.096e-3, 100)]
    [InlineData("{ thermocouple: K, coldJunction: 100, input: mV }", 12.209 - 4.096, 300)]
    [InlineData("{ thermocouple: T, coldJunction: 0 }", 1, double.NaN)]
    [InlineData("{ beta: 3950, r25: 10kΩ }", 10_000, 25)]
    [InlineData("{ beta: 3950, r25: 10000 }", 3588.2, 50)]
    [InlineData("{ beta: 3950, r25: 10000 }", 0.1, double.NaN)]
    [InlineData("{ steinhartHart: [1.129241e-3, 2.341077e-4, 8.775468e-8] }", 32_650, 0)]
    [InlineData("{ rtd: pt100, r0: 100.02, a: 3.92e-3, b: -5.8e-7 }", 100.02 * (1 + 0.392 - 0.0058), 100)]
    public void A_sensor_gives_its_temperature(string scale, double reading, double celsius)
    {
        Scaling scaling = Read(scale);
        Assert.Equal(celsius, scaling.Convert(reading), 0.02);
        Assert.Equal(scaling.Convert(reading), Read(scaling.Text).Convert(reading));
        double step = 1e-6 * reading;
        Assert.Equal(double.IsNaN(celsius)
            ? celsius
            : 1, (scaling.Convert(reading + step) - scaling.Convert(reading - step)) / (2 * step) / scaling.Slope(reading), 1e-5);
    }

    [Theory]
    [InlineData("{ thermocouple: K, coldJunction: 0, class: 1 }", 100, 1.5)]
    [InlineData("{ thermocouple: K, coldJunction: 0, class: 2 }", 1000, 7.5)]
    [InlineData("{ rtd: pt100, class: A }", 100, 0.35)]
    public void A_tolerance_class_is_a_uniform_term(string scale, double celsius, double limit) =>
        Assert.Equal(limit / Math.Sqrt(3), Assert.Single(Read(scale).ErrorsFor(celsius, "t")).U, 1e-9);

    [Theory]
    [InlineData("{ thermocouple: K }", "coldJunction")]
    [InlineData("{ thermocouple: K, coldJunction: 0, input: Ω }", "takes readings in V")]
    [InlineData("{ thermocouple: B, coldJunction: 0, class: 1 }", "no class 1")]
    [InlineData("{ rtd: pt100, a: 3.9083 }", "power of ten")]
    [InlineData(
        "{ calibration: { coefficients: [0, 0, 1], covariance: [[0, 0, 0], [0, 0, 0], [0, 0, 0]], range: [-1, 1] }, inverse: true }",
            "turns back")]
    public void A_scale_that_cannot_be_right_is_refused(string scale, string why) =>
        Assert.Contains(why, Assert.Throws<InputException>(() => Read(scale)).Message);

    private static Scaling Read(string scale) => ScaleReader.Read(YamlFile.Parse(scale, "scale"));
}
