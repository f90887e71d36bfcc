using System.Globalization;
using Instrument.Core;

namespace Instrument.Files.Tests;

/// <summary>Nothing beside a number that could change its value is dropped unread.</summary>
public class DressTests
{
    [Theory]
    [InlineData("-   62.9 g\n-   62.8 g\n", "column 1[g]=-62.9 -62.8")]
    [InlineData("N  -   2.5 g\nN  +   1.5 g\nN  -   0.5 g\n", "column 2[g]=-2.5 1.5 -0.5")]
    [InlineData("sign,mass\n+,2.5\n-,1.5\n+,0.5\n", "mass=2.5 -1.5 0.5")]
    [InlineData("a b c\n1.5 2.5 3.5\n1.6 - 3.6\n1.4 2.4 3.4\n1.3 - 3.3\n", "a=1.5 1.6 1.4 1.3 | b=2.5 NaN 2.4 NaN | c=3.5 3.6 3.4 3.3")]
    [InlineData("10:00:00 - 2.5\n10:00:01 - 2.6\n", "column 2=NaN NaN | column 3=2.5 2.6")]
    [InlineData("10:00:00 999.5 DC µA\n10:00:01 1.25 DC mA\n", "column 2[A]=0.0009995 0.00125")]
    [InlineData("i\n999.5 DC µA\n1.25 DC mA\n", "i[A]=0.0009995 0.00125")]
    [InlineData("i,mode,scale\n999.5,x,uA\n1.25,x,mA\n", "i[A]=0.0009995 0.00125")]
    [InlineData("u,range\n0.19,mV\n0.21,V\n", "u=0.19 0.21")]
    [InlineData("\u001b[0;32mI (1000) adc: value: 2.5\u001b[0m\n\u001b[0;32mI (1500) adc: value: 2.6\u001b[0m\n", "value=2.5 2.6")]
    [InlineData("left: v: 1.5\nright: v: 7.5\nleft: v: 1.6\nright: v: 7.6\n", "left v=1.5 1.6 | right v=7.5 7.6")]
    [InlineData("CH1 234.5\nCH1 234.25\n", "column 2=234.5 234.25")]
    [InlineData("10:00:00;2.5,7.5\n10:00:01;2.25,7.25\n", "column 2=2.5 2.25 | column 3=7.5 7.25")]
    [InlineData("(0) 2.5\n(500) 2.1\n(1000) 2.4\n(1500) 2.2\n", "column 2=2.5 2.1 2.4 2.2")]
    [InlineData("Probe27.5\nProbe27.25\n", "Probe=27.5 27.25")]
    [InlineData("a: 5.5m: 3, b: 1.5\na: 5.25m: 4, b: 2.5\n", "a=5.5 5.25 | m=3 4 | b=1.5 2.5")]
    [InlineData("T: 22.5 degrees C, H: 44.5% rH\nT: 22.25 degrees C, H: 44.25% rH\n", "T[°C]=22.5 22.25 | H[%RH]=44.5 44.25")]
    [InlineData("2025-03-14 09:20:00\t2.5,7.5\n2025-03-14 09:20:01\t2.25,7.25\n", "column 2=2.5 2.25 | column 3=7.5 7.25")]
    [InlineData("Ch\tA1\tA2\nUnit\t°C\tmV\nData\n2025/03/14 09:20:00\t2.5\t7.5\n2025/03/14 09:22:00\t2.4\t7.4\n",
        "A1[°C]=2.5 2.4 | A2[mV]=7.5 7.4")]
    [InlineData("Source,CH1,CH2\nSecond,Value,Value\n0,2.5,7.5\n1e-6,2.4,7.4\n", "CH1=2.5 2.4 | CH2=7.5 7.4")]
    [InlineData("; Channels (2/2): shunt, rail\nV DC,V DC\n2.5,7.5\n2.4,7.4\n", "shunt[V DC]=2.5 2.4 | rail[V DC]=7.5 7.4")]
    [InlineData("a,b\n[Data]\n2.5,7.5\n2.4,7.4\n", "a=2.5 2.4 | b=7.5 7.4")]
    [InlineData("a,Unit,b,Unit,Sense\n2.5,Amp DC,7.5,Volt DC,4W\n2.4,Amp DC,7.4,Volt DC,4W\n", "a[Amp DC]=2.5 2.4 | b[Volt DC]=7.5 7.4")]
    [InlineData("time,\"T, °C (LGR S/N: 12)\",Host\n10:00,2.5,\n10:10,2.4,\n10:13,,Logged\n10:20,2.3,\n", "T[°C]=2.5 2.4 2.3")]
    public void A_dressed_number_is_read_whole(string text, string expected) => Assert.Equal(expected, Saved.Read(text).Describe());

    [Theory]
    [InlineData("time,v\n14-Mar-2025 (09:20:00.0),1.5\n14-Mar-2025 (09:20:01.5),1.6\n", 1.5)]
    [InlineData("year,day,hour,v\n2024,366,2330,1.5\n2024,366,2400,1.6\n2025,1,30,1.4\n", 1800)]
    [InlineData("Year,DOY,Hour,v\n2024,73,23.5,1.5\n2024,74,0,1.6\n2024,74,0.5,1.4\n", 1800)]
    [InlineData("101,2024,73,2350,1.5\n101,2024,73,2400,1.6\n101,2024,74,10,1.4\n", 600)]
    [InlineData("[ 0.000] v: 2.5\n[ 0.250] v: 2.6\n[ 0.500] v: 2.4\n[ 0.750] v: 2.5\n", 0.25)]
    [InlineData("I (1000) adc: v: 2.5\nI (1500) adc: v: 2.6\n", 0.5)]
    public void Time_is_seen_in_parts_and_in_brackets(string text, double interval) =>
        Assert.Equal(interval, Saved.Read(text).SampleInterval);

    [Theory]
    [InlineData("dose: 0.9 uSv/h\ndose: 1.1 mSv/h\n")]
    [InlineData("10:00:00 0.9 uSv/h\n10:00:01 1.1 mSv/h\n")]
    public void Unknown_units_that_differ_in_a_prefix_are_refused(string text) => Assert.Contains("'mSv/h'", Saved.Refusal(text));

    [Fact]
    public void Text_that_holds_numbers_is_left_out_only_with_a_note() =>
        Assert.Contains("numbers within text", Assert.Single(Saved.Read(Saved.Rows(20, i => $"{7 - (i % 3)}.5,x{i * 37}q")).Notes.Remarks));

    [Theory]
    [InlineData(30)]
    [InlineData(1100)]
    public void A_missing_value_code_is_left_out_after_a_large_reading_too(int at)
    {
        FileChannel channel =
            Saved.Read(Saved.Rows(1200, i => i == at ? "812.5" : i > at && i < at + 9 ? "-6999" : $"{40 + (i % 7)}.5")).Channels[0];
        Assert.Equal((1192, 8), (channel.Count, channel.Missing));
    }

    [Fact]
    public void A_sign_that_first_stands_apart_late_in_the_file_is_read() =>
        Assert.Equal(
            -20.5, Saved.Read(Saved.Rows(1201, i => $"{i} {(i > 1100 ? "-" : " ")}   {20 + (i % 3)}.5 g")).Channels[0].Readings.Span[^1]);

    [Fact]
    public void A_second_table_after_an_empty_line_is_left_out_with_a_note()
    {
        MeasurementTable table =
            Saved.Read("n;time;v\n" + Saved.Rows(40, i => $"{i};10:00:{i:00};2.5") + "\n" + Saved.Rows(90, i => $"{i / 3};Max"));
        Assert.Equal(40, table.Channels[0].Count);
        Assert.Contains(table.Notes.Remarks, remark => remark.Contains("--skip 42"));
    }

    [Fact]
    public void Known_numbers_in_random_dress_are_read_right_or_refused()
    {
        Random random = new(21);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        int read = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            int signs = Any(0, 0, 1, 2);
            double[] volts = [.. Enumerable.Range(0, 24)
                .Select(i => random.Next(9000, 11000) / 1e4 * (signs == 1 || (signs == 2 && i % 3 == 0) ? -1 : 1))];
            (string gap, string plus, string word, string blank) = (Any("", "", "   "), Any("", "+"), Any("", "", "DC "), Any("", " "));
            (string label, string separator, bool hasUnit, bool colours) =
                (Any("", "", "U: ", "U=", "Probe"), Any(" ", "\t", ",", ";"), Any(true, false), Any(true, false, false));
            Func<int, string> stamp = Any<Func<int, string>>(
                _ => "", i => $"2025-03-14 09:20:{i:00}{separator}", i => $"09:20:{i:00}.000 -> ", i => $"[09:20:{i:00}] ", i =>
                    $"{1741944000 + i}{separator}");
            string Line(int i)
            {
                bool isMilli = hasUnit && Math.Abs(volts[i]) < 1;
                string digits = Math.Abs(volts[i] * (isMilli ? 1000 : 1)).ToString(isMilli ? "F1" : "F4", CultureInfo.InvariantCulture);
                string unit = hasUnit ? $"{(word.Length > 0 ? " " : blank)}{word}{(isMilli ? "mV" : "V")}" : "";
                string line = $"{stamp(i)}{label}{(volts[i] < 0 ? "-" : plus)}{gap}{digits}{unit}";
                return colours ? $"\u001b[32m{line}\u001b[0m" : line;
            }

            string text = Saved.Rows(volts.Length, Line);
            try
            {
                MeasurementTable table = Saved.Read(text, new() { Footer = false });
                double[] found = table.Channels[^1].Readings.ToArray();
                Assert.True(
                    table.Channels.Count == 1 && found.Length == volts.Length
                        && found.Zip(volts).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9),
                    $"{Line(0)}\n{Line(1)}\n{table.Describe()}");
                read++;
            }
            catch (InputException refusal)
            {
                Assert.Contains("--", refusal.Message);
            }
        }

        Assert.InRange(read, 380, 400);
    }
}
