using System.Globalization;
using System.Text;
using Instrument.Core;
using Instrument.Core.Text;

namespace Instrument.Files.Tests;

public class TextFormTests
{
    [Theory]
    [InlineData("1.5\r2.5\r\n3.5\n4.5", "column 1=1.5 2.5 3.5 4.5")]
    [InlineData("\uFEFFa;b\n1,5;2,5\n0,5;3\n", "a=1.5 0.5 | b=2.5 3")]
    [InlineData("sep=|\na|b\n5|7\n4|9\n", "a=5 4 | b=7 9")]
    [InlineData("  U (V)    I (A)\n  1.5     -2.5\n  1.25    -2.0\n", "U[V]=1.5 1.25 | I[A]=-2.5 -2")]
    [InlineData("\"a, left\",\"b\"\n\"1,5\",\"1.234,5\"\n\"2,5\",\"1.000,25\"\n", "a, left=1.5 2.5 | b=1234.5 1000.25")]
    [InlineData("f\n1 234,5\n1 235,5\n", "f=1234.5 1235.5")]
    [InlineData("value\n1,5\n2,5\n", "value=1.5 2.5")]
    [InlineData("a,b\n1,5\n2,5\n", "a=1 2 | b=5 5")]
    [InlineData("Run 7 of 2024\nGain,10\nOffset,2\n\na,b\nV,mA\n1.5,2.5\n1.25,2.75\n", "a[V]=1.5 1.25 | b[mA]=2.5 2.75")]
    [InlineData("a,b,\n1.5,2.5,\n\n,,\na,b,\n# note\n1.25,,\nMean,1.375,\n", "a=1.5 1.25 | b=2.5 NaN")]
    [InlineData("a,note\n1.5,\"two\nlines, 3\"\n2.5,ok\n", "a=1.5 2.5")]
    [InlineData("a,b,c\n1.5,2.5,3.5\n1.25,2.25,3.25\n1.75,2", "a=1.5 1.25 | b=2.5 2.25 | c=3.5 3.25")]
    [InlineData("u\n12.5 mV\n0.0124 V\n\u22121.5 mV\n", "u[V]=0.0125 0.0124 -0.0015")]
    [InlineData("t,v\ns,V\n0,1.5\n1,1.6\nt,v\ns,V\n2,1.4\n", "v[V]=1.5 1.6 1.4")]
    [InlineData("rh\n5 %\n6 %\n", "rh[%]=5 6")]
    [InlineData("value;unit\n1,5;kOhm\n900;Ohm\n", "value[Ω]=1500 900")]
    [InlineData("time,'=x [V]\n2024-04-02T00:00:00Z,1.5\n", "=x[V]=1.5")]
    [InlineData("1\n2\n3\n4\n", "column 1=1 2 3 4")]
    [InlineData("101,102,103\n1.5,2.5,3.5\n1.25,2.5,3.5\n", "101=1.5 1.25 | 102=2.5 2.5 | 103=3.5 3.5")]
    [InlineData("time,v\n", "v=")]
    [InlineData("512,90\n498,103\n505,7\n", "column 1=512 498 505 | column 2=90 103 7")]
    [InlineData("512,-9\n498,3\n505,-7\n", "column 1=512 498 505 | column 2=-9 3 -7")]
    [InlineData("a,b\nabout 9.9,23.1\n9.8,23.2\n9.7,23.0\n9.9,23.3\n", "a=NaN 9.8 9.7 9.9 | b=23.1 23.2 23 23.3")]
    [InlineData("v\nabout 9.9\n9.8\n9.7\n9.9\n", "v=9.8 9.7 9.9")]
    [InlineData("a,b\n9.8,23.2\nErr,23.1\n9.7,23.0\nMittel,23.1\n", "a=9.8 NaN 9.7 | b=23.2 23.1 23")]
    [InlineData("v\n1.5\n2.5\n\n3.5\n1.5\n\n\n", "v=1.5 2.5 NaN 3.5 1.5")]
    [InlineData("v\n\n1.5\n\n2.5\n\n3.5\n\n", "v=1.5 2.5 3.5")]
    [InlineData("a,b\n2.5,2.5\n,\n1.5,3.5\n\n2.5,1.5\n3.5,1.5\n1.5,1.5\n", "a=2.5 NaN 1.5 2.5 3.5 1.5 | b=2.5 NaN 3.5 1.5 1.5 1.5")]
    [InlineData("Vertical Units,V,A\nLabel,,\nTIME,CH1,CH2\n0.0,1.5,2.5\n0.1,1.25,2.75\n", "CH1[V]=1.5 1.25 | CH2[A]=2.5 2.75")]
    [InlineData("+1.5E+00,+2.5E+00,+9.9E37,-3.5E+00\n", "column 1=1.5 2.5 NaN -3.5")]
    [InlineData("a,b,c\n1.5,2.5,3.5\n", "a=1.5 | b=2.5 | c=3.5")]
    [InlineData("V:1.25\tT:23.5\nV:1.5\tT:nan\n", "V=1.25 1.5 | T=23.5 NaN")]
    [InlineData("Ready\nV=1.25, T=23.5\nV=1.5, T=23.25\n", "V=1.25 1.5 | T=23.5 23.25")]
    [InlineData("V: 1.25\nV: 1.5\n", "V=1.25 1.5")]
    [InlineData("Bus voltage: 1.25 V Load: 20 mA\nBus voltage: 1.5 V Load: 21 mA\n", "Bus voltage[V]=1.25 1.5 | Load[mA]=20 21")]
    [InlineData("Temp: 23.5\nHum: 45.5\nTemp: 23.25\nHum: 45.25\n", "Temp=23.5 23.25 | Hum=45.5 45.25")]
    [InlineData("10:00:00.125 -> 1.5,2.5\n10:00:01.125 -> 1.25,2.75\n", "column 2=1.5 1.25 | column 3=2.5 2.75")]
    public void A_table_is_read_in_each_of_its_forms(string text, string channels) => Assert.Equal(channels, Saved.Read(text).Describe());

    [Theory]
    [InlineData("1,5\n2,5\n", "log:1: '1,5' can be one number or two columns")]
    [InlineData("a\tb\n1,234\t2,345\n", "log:2: in '1,234' the mark can be decimal")]
    [InlineData("a,b\n1,5,2,5\n1,7,2,7\n", "log:2: the rows have 4 cells under 2 names")]
    [InlineData("u\n1.5 V\n1.5 V\n3 Hz\n", "log:4: this reading of 'u' is in 'Hz'")]
    [InlineData("a,b\n1.5,2.5\nb,a\n2.5,1.5\n", "log:3: a second table")]
    [InlineData("v [V]\n1.5\n1.6\nv [mV]\n1500\n", "log:4: a second table")]
    [InlineData("t,v\ns,V\n0,1.5\n1,1.6\nt,v\ns,mV\n2,1500\n", "log:6: a second table with other columns or units begins here. Read it with --skip 4")]
    [InlineData("t v\n0 1.5\n1 1.6\nt i\n2 0.5\n", "log:4: a second table")]
    [InlineData("u\n1.5 VDC\n1.6 VDC\n0.2 VAC\n", "log:4: this reading of 'u' is in 'VAC', but others are in 'VDC'")]
    [InlineData("u\n1.5 V\n900 MV\n", "log:3: 'MV' can be mega")]
    [InlineData("1002,459\n999,461\n1001,460\n", "can be one number or two columns")]
    [InlineData("23,5\n22,75\n23,125\n", "can be one number or two columns")]
    [InlineData("", "holds no readings")]
    [InlineData("Dear reader\nthere are no\nnumbers here\n", "no table of numbers")]
    public void A_file_that_is_ambiguous_or_no_table_is_refused_with_the_cause(string text, string message) =>
        Assert.Contains(message, Saved.Refusal(text));

    [Fact]
    public void Options_settle_what_the_file_does_not()
    {
        Assert.Equal("column 1=1.5 2.5", Saved.Read("1,5\n2,5\n", new() { DecimalMark = ',' }).Describe());
        Assert.Equal("column 1=1 2 | column 2=5 5", Saved.Read("1,5\n2,5\n", new() { Separator = ',' }).Describe());
        Assert.Equal("c=3.5 | a=1.5", Saved.Read("a,b,c\n1.5,2.5,3.5\n", new() { Columns = ["c", "1"] }).Describe());
        Assert.Contains("Did you mean 'volts'", Saved.Refusal("volts\n1.5\n", new() { Columns = ["volt"] }));
    }

    [Fact]
    public void Missing_and_overloaded_readings_are_counted_and_hold_their_slots()
    {
        FileChannel channel = Saved.Read("v\n1.5\nNaN\n#N/A\nOL\nOVLD\n-9.9E37\n+9.91E+37\n2.5\n").Channels[0];
        Assert.Equal((8, 2L, 3L, 3L), (channel.Readings.Length, channel.Count, channel.Missing, channel.Overloads));
    }

    [Theory]
    [InlineData("+9.99999E+9", 1, 0)]
    [InlineData("-1E+9", 1, 0)]
    [InlineData("9999999E+19", 1, 0)]
    [InlineData("-9999", 0, 1)]
    public void A_meters_code_among_small_readings_is_no_reading(string code, long overloads, long missing)
    {
        FileChannel channel = Saved.Read($"v\n{code}\n1.5\n2.5\n").Channels[0];
        Assert.Equal((2L, overloads, missing), (channel.Count, channel.Overloads, channel.Missing));
    }

    [Theory]
    [InlineData("f\n999999999.5\n1E+9\n1000000000.5\n")]
    [InlineData("f\n1E+9\n1E+9\n1E+9\n")]
    public void A_counter_at_one_gigahertz_has_no_overloads(string text) => Assert.Equal(3, Saved.Read(text).Channels[0].Count);

    [Theory]
    [InlineData("n\n12\n-9999\n7\n", false, "--meter-codes no", 2, 3)]
    [InlineData("f\n1000000.1\n1E9\n1000000.2\n", false, "--meter-codes no", 2, 3)]
    [InlineData("p\n1013.2\n-9999\n1013.4\n", true, "--meter-codes yes", 3, 2)]
    [InlineData("p\n-9999\n-9999\n", true, "--meter-codes yes", 2, 0)]
    public void A_guess_about_a_code_is_remarked_on_and_can_be_overridden(
        string text, bool hasCodes, string remark, long guessed, long told)
    {
        (MeasurementTable guess, MeasurementTable given) =
            (Saved.Read(text), Saved.Read(text + "9.9E37\n", new() { HasMeterCodes = hasCodes }));
        Assert.Contains(remark, Assert.Single(guess.Notes.Remarks));
        Assert.Equal((guessed, told, 0), (guess.Channels[0].Count, given.Channels[0].Count, given.Notes.Remarks.Count));
    }

    [Theory]
    [InlineData("shift_jis", "電圧")]
    [InlineData("windows-1251", "Напряжение")]
    [InlineData("gb2312", "电压")]
    public void Another_code_page_garbles_names_and_leaves_the_numbers(string page, string name)
    {
        byte[] file = TextDecoding.Named(page).GetBytes($"{name};{name}2\n-1,5;{name}\n2,5;{name}\n");
        Assert.Equal([-1.5, 2.5], Assert.Single(Saved.Read(file).Channels).Readings.ToArray());
        Assert.Equal($"{name}=-1.5 2.5", Saved.Read(file, new() { Encoding = page }).Describe());
    }

    [Theory]
    [InlineData("shift_jis", "v\n1.5\n\uFF0D2.5\n1.25\n", "v=1.5 -2.5 1.25")]
    [InlineData("shift_jis", "\uFF0D2.5\n1.5\n1.25\n", "column 1=-2.5 1.5 1.25")]
    [InlineData("windows-1253", "t,v\n0,1.5 mV\n1,900 μV\n2,1.25 mV\n", "v[V]=0.0015 0.0009 0.00125")]
    public void A_reading_that_only_another_code_page_can_read_is_not_dropped(string page, string text, string channels)
    {
        byte[] file = TextDecoding.Named(page).GetBytes(text);
        Assert.Contains($"--encoding {page}", Assert.Throws<InputException>(() => Saved.Read(file)).Message);
        Assert.Equal(channels, Saved.Read(file, new() { Encoding = page }).Describe());
    }

    [Fact]
    public void A_loggers_rows_of_names_units_and_processing_are_one_header() => Assert.Equal(
        "U[V]=1.5 1.25 1.5 | T[°C]=21.5 21.25 21",
        Saved.Read("TOA5,Bench,CR1000,7,Std,a,5,Tab\nTIMESTAMP,RECORD,U,T\nTS,RN,Volts,Deg C\n,,Avg,Smp\n"
            + "2024-04-02 10:00:00,100,1.5,21.5\n2024-04-02 10:00:02,101,1.25,21.25\n2024-04-02 10:00:04,102,1.5,21\n").Describe());

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void An_encoding_is_found_without_a_mark(string name) =>
        Assert.Equal("T[°C]=21.5 21.25", Saved.Read(Encoding.GetEncoding(name).GetBytes("T [°C]\r\n21.5\r\n21.25\r\n")).Describe());

    [Fact]
    public void What_is_unusual_far_past_the_head_is_read_or_counted()
    {
        MeasurementTable table = Saved.Read("u [V]\n" + Saved.Rows(20_000, _ => "1.25") + "1,5\nu [V]\n250 mV\nEnd of log\n");
        Assert.Equal(new[] { 1.25, 1.5, 0.25 }, table.Channels[0].Readings[19_999..].ToArray());
        Assert.Contains(new SkipNote("repeated header", 1, 20_003), table.Notes.Skipped);
        Assert.Contains(new SkipNote("text, not readings", 1, 20_005), table.Notes.Skipped);
    }

    [Fact]
    public void Thousands_of_columns_keep_their_order()
    {
        string header = string.Join(',', Enumerable.Range(0, 4096).Select(i => $"ch{i}"));
        MeasurementTable table =
            Saved.Read(header + "\n" + Saved.Rows(60, row => string.Join(',', Enumerable.Range(0, 4096).Select(i => $"{i}.{row:00}5"))));
        Assert.Equal(header, string.Join(',', table.Channels.Select(channel => channel.Name)));
        Assert.Equal(4095.595, table.Channels[4095].Readings.Span[59]);
    }

    [Fact]
    public void A_line_past_the_limit_is_refused() => Assert.Contains("longer than 4 MiB", Saved.Refusal(new string('1', 20 << 20)));

    [Theory]
    [InlineData("G17")]
    [InlineData("G12")]
    [InlineData("E18")]
    [InlineData("F6")]
    public void Numbers_are_rounded_as_the_runtime_rounds_them(string format)
    {
        Random random = new(1);
        string[] texts =
        [
            .. Enumerable.Range(0, 5000)
            .Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30))).ToString(format, CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(
            Array.ConvertAll(texts, text => double.Parse(text, CultureInfo.InvariantCulture)),
            Saved.Read(Saved.Rows(5000, i => texts[i])).Channels[0].Readings.ToArray());
    }
}
