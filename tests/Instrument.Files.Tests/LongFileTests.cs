namespace Instrument.Files.Tests;

/// <summary>Past its first ten thousand lines a file is read by a quicker way, which must miss nothing.</summary>
public class LongFileTests
{
    private const int Rows = 40_000;

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\r\r\n")]
    public void Odd_rows_among_plain_ones_keep_their_slots_and_line_numbers(string end)
    {
        Dictionary<int, string> odd =
            new() { [15_000] = "", [20_000] = "9.9E37", [20_001] = "OVLD", [25_000] = " 7.5", [30_000] = "\"7.25\"", [35_000] = "# note" };
        MeasurementTable table = Saved.Read(("v\n" + Saved.Rows(Rows, i => odd.GetValueOrDefault(i) ?? $"{Value(i)}")).Replace("\n", end));
        double[] expected =
        [
            .. Enumerable.Range(0, Rows)
            .Where(i => i != 35_000)
            .Select(i => i switch { 15_000 or 20_000 or 20_001 => double.NaN, 25_000 => 7.5, 30_000 => 7.25, _ => Value(i) }),
        ];
        FileChannel channel = Assert.Single(table.Channels);
        Assert.Equal(expected, channel.Readings.ToArray());
        Assert.Equal((1, 2), (channel.Missing, channel.Overloads));
        Assert.Contains(new SkipNote("comment", 1, 35_002), table.Notes.Skipped);
    }

    [Theory]
    [InlineData(",", ".")]
    [InlineData(";", ",")]
    [InlineData(" ", ".")]
    public void Columns_times_and_gaps_are_those_written(string separator, string mark)
    {
        string Row(int i) => $"{(i < 20_000 ? i : i + 3) * 250}|{Value(i)}|{-Value(i + 1):E6}".Replace(".", mark).Replace("|", separator);
        MeasurementTable table = Saved.Read("time_ms|a|b\n".Replace("|", separator) + Saved.Rows(Rows, Row) + Row(Rows)[..3]);
        IEnumerable<double> Expected(Func<int, double> value) =>
            Enumerable.Range(0, Rows + 3).Select(i => i < 20_000 ? value(i) : i < 20_003 ? double.NaN : value(i - 3));
        Assert.Equal(Expected(Value), table.Channels[0].Readings.ToArray());
        Assert.Equal(Expected(i => -Value(i + 1)), table.Channels[1].Readings.ToArray());
        Assert.Equal(0.25, table.SampleInterval);
        Assert.Equal((1, Rows + 2), (table.Notes.Skipped[^1].Rows, table.Notes.Skipped[^1].FirstLine));
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n")]
    public void A_summary_at_the_end_is_left_out(string space)
    {
        double[] values = [.. Enumerable.Range(0, Rows).Select(Value)];
        double mean = values.Average();
        MeasurementTable table = Saved.Read(
            $"v\n{Saved.Rows(Rows, i => $"{values[i]}")}{space}{mean}\n{Math.Sqrt(values.Sum(x => (x - mean) * (x - mean)) / (Rows - 1))}\n");
        Assert.Equal(values, table.Channels[0].Readings.ToArray());
        Assert.Contains(new SkipNote("summary", 2, Rows + 2 + space.Length), table.Notes.Skipped);
    }

    private static double Value(int row) => Math.Round(10 + Math.Sin((double)row * row), 4);
}
