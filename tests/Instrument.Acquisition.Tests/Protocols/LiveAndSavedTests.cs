using System.Globalization;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Files;
using Instrument.Files.Opening;

namespace Instrument.Acquisition.Tests.Protocols;

public class LiveAndSavedTests
{
    private static readonly string[] Labels = ["U", "Bus voltage", "PM2.5", "e", "ch_3", "Label 1", "Öl", "Probe #2", "m", "Energy"];

    private static readonly (string Written, string Read)[] Units =
    [
        ("", ""), ("", ""), ("V", "V"), ("mA", "mA"), ("kΩ", "kΩ"), ("°C", "°C"), ("degrees C", "°C"), ("% rH", "%RH"), ("%", "%"),
        ("DC µA", "µA DC"), ("m/s^2", "m/s^2"), ("eV", "eV"), ("hPa", "hPa"),
    ];

    [Fact]
    [Trait("Category", "Slow")]
    public void A_dressed_line_gives_the_same_labels_units_and_values_live_and_from_a_file()
    {
        using TempFolder folder = new();
        Random random = new(21);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (int trial = 0; trial < 200; trial++)
        {
            (string mark, string separator, string blank) = (Any(":", ": ", "=", " = ", ":\t"), Any(" ", ",", ", ", ";", "\t"), Any("", " "));
            (string plus, string gap, string format) = (Any("", "+"), Any("", "", "  "), Any("F2", "F4", "E5"));
            var fields = Labels.OrderBy(_ => random.Next()).Take(random.Next(1, 5))
                .Select(label => (Label: label, Unit: Any(Units), Values: Draw(random))).ToArray();
            string Dress(double value) =>
                (value < 0 ? $"-{gap}" : plus == "" ? "" : plus + gap) + Math.Abs(value).ToString(format, CultureInfo.InvariantCulture);
            string Line(int row) => string.Join(
                separator, fields.Select(field => $"{field.Label}{mark}{Dress(field.Values[row])}{blank}{field.Unit.Written}".Trim()));
            string text = string.Concat(Enumerable.Range(0, 30).Select(row => $"{Line(row)}\r\n"));

            Capture live = Decoding.Of(Simulated.Profile("arduino-lines"), text);
            MeasurementTable saved = MeasurementFile.Read(folder.Write("log", text), new ReadOptions());

            string[] expected = [Line(0), .. fields.Select(field => Describe(field.Label, field.Unit.Read, field.Values))];
            Assert.Equal(expected, live.All<DeviceInfo>().SelectMany(info => info.Channels).Select((channel, index) =>
                Describe(channel.Name, channel.Unit, live.Readings.Select(reading => reading.Scan[index]))).Prepend(Line(0)));
            Assert.Equal(
                expected, saved.Channels.Select(channel => Describe(channel.Name, channel.Unit, channel.Readings.ToArray())).Prepend(Line(0)));
        }
    }

    // Each @ is a digit that changes from line to line, and is 5 in the first.
    [Theory]
    [InlineData("-   62.9@ g", true, "-62.95 g")]
    [InlineData("1.@, - 2.@", true, "1.5, -2.5")]
    [InlineData("T: \u22121.@ °C", true, "-1.5 °C")]
    [InlineData("999.@ DC µA", true, "999.5 µA DC")]
    [InlineData("accel: 0.@, 0.2@, 9.8@", true, "0.5, 0.25, 9.85")]
    [InlineData("U: 1.@ m s: 2.@", true, "1.5 m, 2.5")]
    [InlineData("T: 21,@ °C", false, "21.5 °C")]
    [InlineData("T: 1,234.@ g", false, "1234.5 g")]
    [InlineData("R: 4.@k", false, "4500")]
    [InlineData("T 21.@ H 40.@", false, "21.5, 40.5")]
    [InlineData("x=1.@y=2.@", false, "1.5, 2.5")]
    [InlineData("x:1.@ state:ON", false, "1.5")]
    public void Live_a_line_gives_the_numbers_of_the_file_or_none(string form, bool isReadLive, string expected)
    {
        using TempFolder folder = new();
        string text = string.Concat(Enumerable.Range(0, 30).Select(row => form.Replace('@', "5273918"[row % 7]) + "\r\n"));

        Capture live = Decoding.Of(Simulated.Profile("arduino-lines"), text);
        MeasurementTable saved = MeasurementFile.Read(folder.Write("log", text), new ReadOptions());

        Assert.Equal(expected, string.Join(", ", saved.Channels.Select(channel => $"{channel.Readings.ToArray()[0]} {channel.Unit}".Trim())));
        Assert.Equal(isReadLive ? expected : "", string.Join(", ", live.All<DeviceInfo>().SelectMany(info => info.Channels)
            .Select((channel, index) => $"{live.Readings[0].Scan[index]} {channel.Unit}".Trim())));
    }

    private static double[] Draw(Random random) => [.. Enumerable.Range(0, 30).Select(_ => random.Next(-9999, 9999) / 100.0)];

    private static string Describe(string name, string? unit, IEnumerable<double> values) => $"{name} [{unit}] {string.Join(' ', values)}";
}
