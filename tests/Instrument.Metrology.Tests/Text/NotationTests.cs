using Instrument.Core;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Tests.Text;

public class NotationTests
{
    [Fact]
    public void A_headline_reads_as_a_metrologist_writes_it() => Assert.Equal(
        "10.000 012 3 V ± 4.1 µV (0.41 ppm; 95 %, k = 2.1, n_eff = 32 of 120)",
        Notation.Headline(new Analysis
        {
            Mean = 10.00001234,
            N = 120,
            NEff = 99,
            Interval = new("ftz", 0.95, 1.96e-6, 2.08, 4.08e-6, 20) { NEff = 31.9 }
        }, "V"));

    [Theory]
    [InlineData(1.23456, 0.0996, "1.23 ± 0.10")]
    [InlineData(-0.0004, 0.21, "0.00 ± 0.21")]
    [InlineData(-1234.56, 5.04, "-1234.6 ± 5.0")]
    [InlineData(7189589.1, 1234, "7 189 600 ± 1200")]
    [InlineData(1.012461e-8, 1.3e-13, "(1.012 461 ± 0.000 013) × 10⁻⁸")]
    [InlineData(6.02e23, 3.1e20, "(6.0200 ± 0.0031) × 10²³")]
    public void The_value_is_rounded_to_two_digits_of_the_uncertainty(double value, double uncertainty, string text) =>
        Assert.Equal(text, Notation.PlusMinus(value, uncertainty, null));

    [Theory]
    [InlineData(1.0026e-3, 3.1e-7, "A", "1.002 60 mA ± 310 nA")]
    [InlineData(7189589.1, 5.2, "uV", "7.189 589 1 V ± 5.2 µV")]
    [InlineData(10, 9.99e-4, "V", "10.0000 V ± 1.0 mV")]
    [InlineData(230.12, 0.012, "VAC", "230.120 VAC ± 12 mV AC")]
    [InlineData(23.0012, 0.0021, "°C", "23.0012 °C ± 0.0021 °C")]
    [InlineData(-3.0103, 0.0012, "dB", "-3.0103 dB ± 0.0012 dB")]
    [InlineData(512.25, 0.012, "counts", "512.250 counts ± 0.012 counts")]
    public void A_unit_takes_a_prefix_if_it_can(double value, double uncertainty, string unit, string text) =>
        Assert.Equal(text, Notation.PlusMinus(value, uncertainty, unit));

    [Theory]
    [InlineData("V", "0.25 ppm")]
    [InlineData("°C", null)]
    [InlineData("dBm", null)]
    [InlineData("%", null)]
    public void Only_a_unit_with_a_true_zero_has_ratios(string unit, string? text) =>
        Assert.Equal(text, Notation.Relative(2.5e-6, 10, unit));

    [Fact]
    public void A_drift_is_given_in_a_time_that_suits_the_record()
    {
        Assert.Equal("(3.60 ± 0.36) µV/h, or (0.360 ± 0.036) ppm/h", Rates.Write(1e-9, 1e-10, "V", 10, 7200));
        Assert.Equal("(31.6 ± 3.2) µV/year, or (3.16 ± 0.32) ppm/year", Rates.Write(1e-12, 1e-13, "V", 10, 1e7));
    }

    [Theory]
    [InlineData("20uV", "V", 2e-5, false)]
    [InlineData("20 µV", "mV", 0.02, false)]
    [InlineData("2e-5", null, 2e-5, false)]
    [InlineData("2ppm", "V", 2e-6, true)]
    [InlineData("0.1%", "Ω", 1e-3, true)]
    [InlineData("0.1%", "%RH", 0.1, false)]
    [InlineData("20mK", "°C", 0.02, false)]
    public void A_typed_size_is_converted(string text, string? unit, double value, bool isRelative) =>
        Assert.Equal(new Size(value, isRelative), Quantity.Parse(text, "here").SizeIn(unit));

    [Theory]
    [InlineData("20uA", "V", "is not in V")]
    [InlineData("20uV", null, "not known")]
    [InlineData("2ppm", "°C", "means nothing")]
    [InlineData("2,5 V", "V", "decimal point")]
    public void A_size_of_another_kind_is_refused(string text, string? unit, string why) =>
        Assert.Contains(why, Assert.Throws<InputException>(() => Quantity.Parse(text, "here").SizeIn(unit)).Message);

    [Fact]
    public void A_mean_without_an_interval_never_shows_one() =>
        Assert.Equal("5.001 g (no uncertainty, n = 1)", Notation.Headline(new Analysis { Mean = 5.001, N = 1 }, "g"));
}
