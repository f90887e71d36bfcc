using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Tests.Text;

public class NotationTests
{
    [Fact]
    public void A_headline_reads_as_a_metrologist_writes_it() => Assert.Equal(
        "10.000 012 3 V ± 0.000 004 1 V (95 %, k = 2.1, n_eff = 32 of 120)",
        Notation.Headline(new Analysis { Mean = 10.00001234, N = 120, NEff = 31.9, Interval = new("ftz", 0.95, 1.96e-6, 2.08, 4.08e-6, 20) }, "V"));

    [Theory]
    [InlineData(1.23456, 0.0996, "1.23 ± 0.10")]
    [InlineData(-0.0004, 0.21, "0.00 ± 0.21")]
    [InlineData(-1234.56, 5.04, "-1234.6 ± 5.0")]
    [InlineData(7189589.1, 1234, "7 189 600 ± 1200")]
    [InlineData(1.012461e-8, 1.3e-13, "(1.012 461 ± 0.000 013) × 10⁻⁸")]
    [InlineData(6.02e23, 3.1e20, "(6.0200 ± 0.0031) × 10²³")]
    public void The_value_is_rounded_to_two_digits_of_the_uncertainty(double value, double uncertainty, string text) =>
        Assert.Equal(text, Notation.PlusMinus(value, uncertainty, null));

    [Fact]
    public void A_mean_without_an_interval_never_shows_one() =>
        Assert.Equal("5.001 g (no uncertainty, n = 1)", Notation.Headline(new Analysis { Mean = 5.001, N = 1 }, "g"));
}
