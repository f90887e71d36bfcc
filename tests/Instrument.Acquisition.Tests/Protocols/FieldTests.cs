using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Protocols;

public class FieldTests
{
    private static readonly Profile Lines = Simulated.Profile("arduino-lines");

    [Theory]
    [InlineData("1.23 V", "value [V]", 1.23)]
    [InlineData("-1.5e-3mA", "value [mA]", -0.0015)]
    [InlineData("x=1 y=2", "x []|y []", 1.0, 2.0)]
    [InlineData("x = 1 m = 2", "x []|m []", 1.0, 2.0)]
    [InlineData("T: 21.5", "T []", 21.5)]
    [InlineData("1.5;2.5; 3;", "ch1 []|ch2 []|ch3 []", 1.5, 2.5, 3.0)]
    [InlineData("T=21.53 C RH=40.1 %", "T [C]|RH [%]", 21.53, 40.1)]
    [InlineData("Humidity: 40.10%  Temperature: 21.50°C", "Humidity [%]|Temperature [°C]", 40.1, 21.5)]
    [InlineData("Label 1:10 Label 2:20", "Label 1 []|Label 2 []", 10.0, 20.0)]
    [InlineData("1000,9.81 m/s^2", "ch1 []|ch2 [m/s^2]", 1000.0, 9.81)]
    [InlineData("accel:0.12,0.98", "accel []|ch2 []", 0.12, 0.98)]
    [InlineData("nan V\t5 kΩ", "ch1 [V]|ch2 [kΩ]", double.NaN, 5.0)]
    [Trait("Category", "Slow")]
    public async Task Labels_units_and_semicolons_need_no_pattern(string line, string channels, params double[] values)
    {
        using Scripted scripted = new(string.Concat(Enumerable.Repeat($"\r\n{line}", 21)));
        using Capture capture = scripted.Watch(Lines);

        await capture.Until(() => capture.Count == 20);

        Assert.Equal(
            channels, string.Join('|', capture.All<DeviceInfo>().Single().Channels.Select(channel => $"{channel.Name} [{channel.Unit}]")));
        Assert.All(capture.Readings, reading => Assert.Equal(values, reading.Scan));
    }

    [Theory]
    [InlineData("1,5;2,25")]
    [InlineData("1,5 V")]
    [InlineData("T: 21,5")]
    [InlineData("T=-21,5 C")]
    [InlineData("1,234.5 g")]
    [InlineData("1.234,5 g")]
    [InlineData("4k7")]
    [InlineData("3V3")]
    [InlineData("4.7 k")]
    [InlineData("3 retries")]
    [InlineData("4 - 5 V")]
    [InlineData("<5 V")]
    [InlineData("=5")]
    [InlineData("x=")]
    [InlineData("2026-01-05 1.5")]
    public void A_line_that_could_give_a_wrong_number_gives_none(string line) =>
        Assert.Empty(Decoding.Of(Lines, string.Concat(Enumerable.Repeat($"{line}\n", 20))).Values);

    [Fact]
    public void A_profile_settles_what_a_comma_is()
    {
        Profile separating = new("commas", "commas.yaml", "protocol: lines\nseparators: ','", []);

        Assert.Equal([21, 5], Decoding.Of(separating, "T: 21,5 V\nT: 21,5 V\n").Readings[0].Scan);
        Assert.Equal(
            [21.5], Decoding.Of(Simulated.Profile("arduino-lines", "decimalComma=true"), "T: 21,5 V\nT: 21,5 V\n").Readings[0].Scan);
    }

    [Fact]
    public async Task A_line_in_another_unit_is_a_gap_and_the_user_is_told()
    {
        using Scripted scripted = new("\n998 mV,1 A\n1.001 V,1 A\n997 mV,900 mA\n996, 1 A\n999 mV,1 A\n");
        using Capture capture = scripted.Watch(Lines);

        await capture.Until(() => capture.Count == 2);

        Assert.Equal([998, 999], capture.Values);
        Assert.Equal((3, GapCause.OtherUnit), capture.All<Gap>().Select(gap => (gap.Slots, gap.Cause)).Single());
        Assert.Contains("'1.001 V,1 A' is not in the unit of the other lines", capture.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Overloads_and_invalid_readings_each_keep_their_own_slot()
    {
        using Scripted scripted = new("\n1\nnan\novf\n9.91E37\n-inf\n9.9E37\n2\n");
        using Capture capture = scripted.Watch(Lines);

        await capture.Until(() => capture.Count == 7);

        Assert.Equal(
            [1, double.NaN, double.PositiveInfinity, double.NaN, double.PositiveInfinity, double.PositiveInfinity, 2], capture.Values);
    }
}
