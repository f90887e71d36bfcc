using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Scales;

namespace Instrument.Metrology.Tests.Scales;

public class ScalingTests
{
    // The table of IEC 60751, whose 0.01 Ω is about 0.03 °C.
    [Theory]
    [InlineData(18.52, -200)]
    [InlineData(60.26, -100)]
    [InlineData(100, 0)]
    [InlineData(138.51, 100)]
    [InlineData(247.09, 400)]
    [InlineData(390.48, 850)]
    public void Platinum_thermometers_follow_the_standard_s_table(double ohms, double celsius)
    {
        Assert.Equal(celsius, Read("rtd: pt100").Convert(ohms), 0.02);
        Assert.Equal(celsius, Read("rtd: pt1000").Convert(10 * ohms), 0.02);
    }

    [Theory]
    [InlineData("{ gain: 2, offset: -1 }", 3, 5, 2)]
    [InlineData("polynomial: [1, 0, 2]", 3, 19, 12)]
    [InlineData("table: [[10, 0], [0, 100], [20, -10]]", 2.5, 75, -10)]
    [InlineData("table: [[0, 100], [10, 0], [20, -10]]", 20, -10, -1)]
    [InlineData("{ rtd: pt100, r0: 100.1 }", 100.1, 0, 1 / (100.1 * 3.9083e-3))]
    public void A_scale_gives_its_value_and_slope(string scale, double reading, double value, double slope)
    {
        Assert.Equal(value, Read(scale).Convert(reading), 10);
        Assert.Equal(slope, Read(scale).Slope(reading), 10);
    }

    [Theory]
    [InlineData("table: [[50, 0], [150, 1]]")]
    [InlineData("{ polynomial: [0, 1], domain: [50, 150] }")]
    [InlineData("rtd: pt100")]
    public void Readings_outside_the_domain_are_overloads_and_never_extrapolated(string scale)
    {
        double[] scaled = Read(scale).Apply([10, double.NaN, 400, 100], new double[4]).ToArray();

        Assert.Equal([double.PositiveInfinity, double.NaN, double.PositiveInfinity], scaled[..3]);
        Assert.True(double.IsFinite(scaled[3]));
    }

    [Theory]
    [InlineData("gain: 0")]
    [InlineData("polynomial: [1]")]
    [InlineData("table: [[1, 2], [1, 3]]")]
    [InlineData("{ rtd: pt100, gain: 2 }")]
    public void A_scale_that_makes_no_sense_is_refused(string scale) =>
        Assert.StartsWith("stand.yaml:1:", Assert.Throws<InputException>(() => Read(scale)).Message, StringComparison.Ordinal);

    private static Scaling Read(string yaml) => ScaleReader.Read(YamlFile.Parse(yaml, "stand.yaml"));
}
