namespace Instrument.Core.Tests;

public class DurationTests
{
    [Theory]
    [InlineData("0.1s", 0.1)]
    [InlineData("20 ms", 0.02)]
    [InlineData("2µs", 2e-6)]
    [InlineData("5min", 300)]
    [InlineData("30d", 2_592_000)]
    [InlineData("1e-3", 0.001)]
    public void A_length_of_time_is_read_in_seconds(string text, double seconds) =>
        Assert.Equal(seconds, Duration.ParseSeconds(text, "--interval"), 1e-15);

    [Theory]
    [InlineData("1,5s")]
    [InlineData("0s")]
    [InlineData("-1s")]
    [InlineData("NaN")]
    [InlineData("soon")]
    public void Anything_else_is_refused_with_its_place(string text) =>
        Assert.StartsWith($"--interval: '{text}'", Assert.Throws<InputException>(() => Duration.ParseSeconds(text, "--interval")).Message);
}
