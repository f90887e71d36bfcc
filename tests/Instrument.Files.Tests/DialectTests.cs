using System.Text;
using CsCheck;

namespace Instrument.Files.Tests;

public class DialectTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void One_table_gives_one_result_in_every_dialect() => Gen.Int[0, 1_000_000].ForSeeds(200, ReadsBack);

    private static void ReadsBack(int dialect)
    {
        Random random = new(dialect);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string separator = Pick(",", ", ", ";", "\t", "|", "   ");
        char mark = Pick('.', ',');
        string quote = mark == ',' && separator[0] == ',' ? "\"" : Pick("", "\"");
        string end = Pick("", separator) + Pick("\n", "\r\n", "\r");
        string minus = Pick("-", "\u2212");
        string missing = Pick("NaN", "#N/A");
        Func<int, string> time = Pick<Func<int, string>>(
            i => $"{2 * i}", i => $"{1_700_000_000 + (2 * i)}", i => $"2024-04-02T10:{2 * i / 60:00}:{2 * i % 60:00}Z");
        string Line(params string[] cells) => string.Join(separator, cells.Select(cell => quote + cell + quote)) + end;
        string Write(double value) =>
            double.IsNaN(value) ? missing : $"{value:F4}".Replace('.', mark).Replace("-", minus, StringComparison.Ordinal);

        int rows = random.Next(3, 1200);
        double[] volts = [.. Enumerable.Range(0, rows).Select(_ => random.Next(-99_999, 99_999) / 1e4)];
        double[] degrees =
        [
            .. Enumerable.Range(0, rows).Select(_ => random.Next(20) == 0 && rows > 50 ? double.NaN : random.Next(200_000, 250_000) / 1e4),
        ];
        string header = Pick(Line("time", "u [V]", "T [°C]"), Line("time", "u", "T") + Line("s", "V", "°C"));
        string text = Pick("", "# 3 of 4\n", "Bench 12\nGain: 100\n\n") + header
            + string.Concat(Enumerable.Range(0, rows).Select(i => Line(time(i), Write(volts[i]), Write(degrees[i]))))
            + Pick("", "\n\n", "End of log\n");
        Encoding encoding = Pick<Encoding>(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

        MeasurementTable table = Saved.Read(bytes);
        Assert.Equal("u V, T °C", string.Join(", ", table.Channels.Select(channel => $"{channel.Name} {channel.Unit}")));
        Assert.Equal(volts, table.Channels[0].Readings.ToArray());
        Assert.Equal(degrees, table.Channels[1].Readings.ToArray());
        Assert.Equal(2.0, table.SampleInterval);
    }
}
