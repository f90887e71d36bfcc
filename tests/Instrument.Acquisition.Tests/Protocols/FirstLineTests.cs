using System.Globalization;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;

namespace Instrument.Acquisition.Tests.Protocols;

public class FirstLineTests
{
    private static readonly Profile Lines = Simulated.Profile("arduino-lines");

    [Theory]
    [InlineData("23", "1021 1023 1022 1020 1023", false)]
    [InlineData("23", "1021 1023 1022 1020 1023", true)]
    [InlineData("0.001", "9.999 9.998 10.000 9.999 10.002", false)]
    [InlineData("0.001", "9.999 9.998 9.997 9.999 9.996", false)]
    [InlineData("0.52", "0.31 -0.4 0.77 -0.12 0.05", false)]
    [InlineData("512", "498 1020 77 650 303", false)]
    [InlineData("1234", "7.1231234 7.1231299 7.1231201 7.1231250 7.1231211", true)]
    [InlineData("-05", "1.2e-05 1.3e-05 1.1e-05 1.2e-05 1.4e-05", true)]
    [InlineData("2.5,7.0", "12.5,7.1 12.6,7.0 12.4,7.2 12.5,7.1 12.5,7.0", false)]
    [InlineData("alue:377", "Value:377 Value:378 Value:379 Value:376 Value:377", false)]
    [InlineData("5", "5 6", false)]
    public void A_first_line_that_may_be_cut_is_counted_and_never_a_reading(string first, string rest, bool beganQuietly)
    {
        Capture capture = Decoding.Of(Lines, $"{first}\n{rest.Replace(' ', '\n')}\n", beganQuietly);

        Assert.Equal((rest.Split(' ').Length, 1), (capture.Count, capture.Lost));
        Assert.Equal(1, capture.Readings[0].Slot);
    }

    [Theory]
    [InlineData("0.52 0.31 -0.4 0.77", true)]
    [InlineData("0 1 2 3", true)]
    [InlineData("9.999 10.001 10.000 10.002", true)]
    [InlineData("7.5 7.1 7.1 7.1", true)]
    [InlineData("7.1231234 7.1231299 7.1231201 7.1231250 7.1231211", false)]
    [InlineData("-0.52 0.31 -0.4 0.77 0.11", false)]
    [InlineData("v:1 v:200", false)]
    public void A_whole_first_line_is_kept_after_a_quiet_start_or_when_no_cut_could_give_it(string lines, bool beganQuietly)
    {
        Capture capture = Decoding.Of(Lines, lines.Replace(' ', '\n') + "\n", beganQuietly);

        Assert.Equal((lines.Split(' ').Length, 0), (capture.Count, capture.Lost));
    }

    [Fact]
    public void Bytes_from_before_a_reset_are_not_joined_to_the_first_line_after_it()
    {
        using Decoding decoding = new(Lines, beganQuietly: false);

        decoding.Decoder.Feed("\n511\n513\n51"u8, now: 0);
        decoding.Decoder.Feed("512\n514\n"u8, now: 1.5);

        Assert.DoesNotContain(51512, decoding.Finish().Values);
        Assert.Equal(514, decoding.Capture.Values[^1]);
    }

    [Theory]
    [InlineData("\n0.52|0.31|-0.4|0.77|-0.12")]
    [InlineData("  0.52|  0.31| -0.40|  0.77| -0.12")]
    [InlineData("-90.5|0.31|-0.4")]
    [InlineData("0,0.52|1,0.31|2,-0.4|3,0.77|4,-0.12")]
    [InlineData("91,0.52|101,0.31|112,-0.4|122,0.77|132,-0.12")]
    [InlineData("9.998|10.001|10.000|10.003|10.002")]
    [Trait("Category", "Slow")]
    public async Task A_first_line_sent_as_the_connection_opens_is_kept_if_its_form_shows_it_whole(string lines)
    {
        using Scripted scripted = new(lines.Replace('|', '\n') + "\n");
        using Capture capture = scripted.Watch(Lines);

        await capture.Until(() => capture.Count + capture.Lost == lines.Split('|').Length);

        Assert.Equal(0, capture.Lost);
        Assert.Equal(0, Decoding.Of(Lines, lines.Replace('|', '\n') + "\n", beganQuietly: false).Lost);
    }

    [Fact]
    public void A_slow_stream_is_given_time_to_vouch_for_its_first_line()
    {
        using Decoding decoding = new(Lines, beganQuietly: false);
        foreach ((int index, string line) in "5.01 5.03 5.00 5.02 5.01".Split(' ').Index())
        {
            decoding.Receive(index == 0 ? 0 : 0.4, line + "\n");
        }

        Assert.Equal([5.01, 5.03, 5.00, 5.02, 5.01], decoding.Capture.Values);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_lone_line_that_waits_for_a_second_is_not_called_unreadable()
    {
        using Scripted scripted = new("1.2882\n");
        using Capture capture = scripted.Watch(Lines, timeout: 2);

        await capture.State(DeviceState.Silent);

        Assert.DoesNotContain(capture.All<StateChange>(), change => change.State == DeviceState.Faulty);
    }

    [Theory]
    [InlineData("{0:F3}", 0, 1, 0)]
    [InlineData("{0:F3} V", 10, 0.01, 0)]
    [InlineData("{0,8:F2}", -15, 3, 0)]
    [InlineData("{0:0.###}", 100, 0.5, 0)]
    [InlineData("{0:0.000e+00}", 2e-5, 1e-6, 0)]
    [InlineData("{0:F0}", 1000, 20, 0)]
    [InlineData("{0:F0},7", 1000, 0, 1)]
    [InlineData("{0:F0};7", -20, 0.3, 10)]
    [InlineData("U={0:F2} V", 0, 20, 0)]
    public void Wherever_a_stream_is_joined_the_first_reading_is_one_that_was_sent(string format, double mean, double spread, double step)
    {
        Random random = new(1);
        for (int trial = 0; trial < 20; trial++)
        {
            string[] lines = [.. Enumerable.Range(trial - 10, 18).Select(index =>
                string.Format(CultureInfo.InvariantCulture, format, mean + (step * index) + (spread * ((2 * random.NextDouble()) - 1)))
                    + "\n")];
            string text = string.Concat(lines);
            double[] sent = Decoding.Of(Lines, "\n" + text).Values;
            Assert.Equal(lines.Length, sent.Length);
            for (int cut = 1; cut < lines[0].Length; cut++)
            {
                double[] read = Decoding.Of(Lines, text[cut..], beganQuietly: false).Values;
                Assert.True(read.SequenceEqual(sent) || read.SequenceEqual(sent.Skip(1)), text[cut..]);
            }
        }
    }
}
