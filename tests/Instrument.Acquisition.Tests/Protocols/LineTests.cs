using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Protocols;

public class LineTests
{
    private const double Overload = double.PositiveInfinity;

    private static readonly Profile Lines = Simulated.Profile("arduino-lines");

    [Theory]
    [InlineData("512\n513\n", "value", 512.0)]
    [InlineData("512,498\r\n513, 499\r\n", "ch1|ch2", 512.0, 498.0)]
    [InlineData("1.5 \t-2e-3\r1.6  +2\r", "ch1|ch2", 1.5, -0.002)]
    [InlineData("Value:377\tAVG5:431.01\nValue:378\tAVG5:431\n", "Value|AVG5", 377.0, 431.01)]
    [InlineData("Label 1:10,Label 2: 20\nLabel 1:11,Label 2: 21\n", "Label 1|Label 2", 10.0, 20.0)]
    [InlineData("a:1 b:2\na:1 b:2\n", "a|b", 1.0, 2.0)]
    [InlineData("left,right\n1,2\n3,4\n", "left|right", 1.0, 2.0)]
    [InlineData("left: right:\n1 2\n3 4\n", "left|right", 1.0, 2.0)]
    [InlineData("7\n\08\n\0", "value", 7.0)]
    public void Reads_the_forms_of_the_serial_plotter(string text, string names, params double[] first)
    {
        Capture capture = Decoding.Of(Lines, text);

        Assert.Equal(names, string.Join('|', capture.All<DeviceInfo>().Single().Channels.Select(channel => channel.Name)));
        Assert.Equal(first, capture.Readings[0].Scan);
        Assert.Equal((2, 0), (capture.Count, capture.Lost));
    }

    [Theory]
    [InlineData("1,5")]
    [InlineData("1.2.3")]
    [InlineData("1e")]
    [InlineData("1e+")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("12abc")]
    [InlineData("0x10")]
    [InlineData("1\05")]
    [InlineData("12:30:45")]
    [InlineData("error:5")]
    public void A_garbled_line_is_a_counted_hole(string line)
    {
        Capture capture = Decoding.Of(Lines, $"1.1\n{line}\n1.2\n1.3\n");

        Assert.Equal([1.1, 1.2, 1.3], capture.Values);
        Assert.Equal([0, 2, 3], capture.Readings.Select(reading => reading.Slot));
    }

    [Fact]
    public void A_garbled_first_line_or_banner_does_not_decide_the_fields()
    {
        Capture capture = Decoding.Of(Lines, "1,5\nVersion: 2\nReady to go.\n1.1\n1.2\n");

        Assert.Equal([1.1, 1.2], capture.Values);
        Assert.Equal(3, capture.Lost);
    }

    [Theory]
    [InlineData("Ready\n", 1)]
    [InlineData("Setup done\n", 1)]
    [InlineData("Sensor v1.2\n115200\nready\n", 3)]
    public void A_banner_gives_neither_a_name_nor_a_reading(string banner, int lost)
    {
        Capture capture = Decoding.Of(Lines, $"{banner}5.1\n5.2\n5.0\n5.1\n5.3\n");

        Assert.Equal("value", capture.All<DeviceInfo>().Single().Channels.Single().Name);
        Assert.Equal([5.1, 5.2, 5.0, 5.1, 5.3], capture.Values);
        Assert.Equal(lost, capture.Lost);
    }

    [Theory]
    [InlineData("1,56\n1,49\n1,52\n1,50\n", 1)]
    [InlineData("1,56\t20,1\n1,49\t20,3\n1,52\t20,2\n1,50\t20,2\n", 1)]
    [InlineData("512,56\n498,49\n505,52\n511,50\n", 0)]
    public void Pairs_that_may_have_a_decimal_comma_are_doubted_aloud(string text, int doubts)
    {
        using Decoding decoding = new(Lines);
        decoding.Decoder.Feed(Encoding.ASCII.GetBytes(text), 0);
        decoding.Finish();

        Assert.Equal(doubts, decoding.Doubts.Count(doubt => doubt.Contains("decimalComma=true", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_setting_makes_the_comma_decimal() =>
        Assert.Equal([1.56, 1.49], Decoding.Of(Simulated.Profile("arduino-lines", "decimalComma=true"), "1,56\n1,49\n").Values);

    [Theory]
    [InlineData("counter=1", "7,1\n8,1\n9,1\n10,1\n11,1\n15,1\n", 3)]
    [InlineData("counter=1", "65531,1\n65532,1\n65533,1\n65534,1\n65535,1\n1,1\n", 1)]
    [InlineData("counter=1", "7,1\n8,1\n9,1\n10,1\n11,1\n12,x13,1\n14,1\n", 2)]
    [InlineData("time=1", "100,1\n200,1\n301,1\n399,1\n500,1\n801,1\n", 2)]
    [InlineData("time=1", "4294966800,1\n4294966900,1\n4294967000,1\n4294967100,1\n4294967200,1\n104,1\n", 1)]
    public void A_counter_or_time_field_reveals_lost_lines(string setting, string text, int lost)
    {
        Capture capture = Decoding.Of(Simulated.Profile("arduino-lines", setting), text);

        Assert.Equal([1, 1, 1, 1, 1, 1], capture.Values);
        Assert.Equal((5, lost, false), capture.All<Gap>().Select(gap => (gap.FirstSlot, gap.Slots, gap.IsEstimate)).Single());
    }

    [Theory]
    [InlineData("counter", "OL\n600,1", 0)]
    [InlineData("counter", "OL\n601,1", 1)]
    [InlineData("counter", "OL\n599,1", 0)]
    [InlineData("time", "OL\n618,1", 0)]
    [InlineData("time", "OL\n628,1", 1)]
    public void An_overload_line_among_numbered_ones_is_not_also_counted_as_lost(string key, string ending, int lost)
    {
        Profile profile = new("numbered", "numbered.yaml", $"protocol: lines\n{key}: 1\noverloadPattern: ^OL", []);
        int step = key == "time" ? 10 : 1;
        string before = string.Concat(Enumerable.Range(-5, 6).Select(line => $"{598 + (line * step)},1\n"));

        Capture capture = Decoding.Of(profile, $"{before}{ending}\n");

        Assert.Equal((8, 1, lost), (capture.Count, capture.Overloads, capture.Lost));
        Assert.Equal(7 + lost, capture.Readings[^1].Slot);
    }

    [Fact]
    public void A_time_field_gives_the_interval_however_the_lines_arrive()
    {
        Capture capture = Decoding.Of(Simulated.Profile("arduino-lines", "time=2", "tick=1us"), "1 0\n1 2000\n1 4000\n1 6000\n");

        Assert.Equal(0.002, capture.All<SamplingStatistics>()[^1].Interval, 12);
    }

    [Fact]
    public void A_clock_that_ticks_more_slowly_than_lines_come_makes_no_gaps()
    {
        Capture capture = Decoding.Of(Simulated.Profile("arduino-lines", "time=1", "tick=1s"),
            string.Concat(Enumerable.Range(0, 50).Select(line => $"{line / 10},1.5\n")));

        Assert.Equal((50, 0), (capture.Count, capture.Lost));
    }

    [Fact]
    public void A_line_sent_twice_under_one_number_is_one_reading() =>
        Assert.Equal([5, 6, 7], Decoding.Of(Simulated.Profile("arduino-lines", "counter=1"), "1,5\n2,6\n2,6\n3,7\n").Values);

    [Fact]
    public void Decimal_commas_are_read_where_the_profile_says_so()
    {
        Profile profile = new("commas", "commas.yaml", "protocol: lines\ndecimalComma: true", []);

        Assert.Equal([1.5, -2.25], Decoding.Of(profile, "1,5;-2,25\n1,6;2\n1.000,5;2\n").Readings[0].Scan);
    }

    [Theory]
    [InlineData("mettler-mt-sics", "S S     100.00 g|S D     100.02 g|S +|S -|S I|ES|S S       3.53 oz|S S      -0.02 g",
        new[] { 100, 100.02, Overload, Overload, double.NaN, -0.02 })]
    [InlineData("and-balance", "ST,+00123.45  g|US,-00183.69  g|OL,+9999999E+19|OL,-9999999E+19|EC,E01|QT,+00000012 PC",
        new[] { 123.45, -183.69, Overload, Overload })]
    [InlineData("uni-t-ut61e", "105000;000:0|412345;400:0|122580;100:0|122580;500:0|105000;000:2|105000;00060",
        new[] { 5, -0.12345, Overload, Overload })]
    public void Balances_and_handheld_meters_give_no_value_for_overloads_errors_or_another_unit(
        string profile, string lines, double[] expected)
    {
        Capture capture = Decoding.Of(Simulated.Profile(profile), lines.Replace("|", "\r\n", StringComparison.Ordinal) + "\r\n");

        Assert.Equal(expected, capture.Values);
        Assert.Equal(2, capture.Lost);
        Assert.Equal(profile == "uni-t-ut61e" ? "V" : "g", capture.All<DeviceInfo>().Single().Channels.Single().Unit);
    }

    [Fact]
    public Task Reading_lines_allocates_nothing_even_on_several_devices_at_once() =>
        Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(ReadWithoutAllocating, TaskCreationOptions.LongRunning)));

    private static void ReadWithoutAllocating()
    {
        using Decoding decoding = new(Lines, observer: new Discard());
        byte[] lines = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("a:1.2345 V,b:-17\r\n", 1000)));
        long[] allocated = new long[150];
        for (int i = 0; i < allocated.Length; i++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            decoding.Decoder.Feed(lines, 0);
            allocated[i] = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Buffers grow at first, and the runtime allocates now and then. An allocation per line or per call would show in every call.
        Assert.InRange(allocated.Count(bytes => bytes > 0), 0, allocated.Length / 3);
        Assert.Equal(150_000, decoding.Output.Received);
    }
}
