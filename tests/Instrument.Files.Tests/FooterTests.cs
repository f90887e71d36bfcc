namespace Instrument.Files.Tests;

public class FooterTests
{
    // Mean 10.00225, s 0.0129035, σ 0.0120701, s/√8 0.00456207, median 10.0015.
    private const string Eight = "v\n10.012\n9.991\n10.004\n9.983\n10.023\n9.999\n10.011\n9.995\n";

    [Theory]
    [InlineData("10.002\n0.013\n", 2)]
    [InlineData("10.00225\n0.0129035\n0.00456207\n", 3)]
    [InlineData("0.0120701\n", 1)]
    [InlineData("80.018\n", 1)]
    [InlineData("8\n10.00225\n", 2)]
    [InlineData("10.00225\n10.0015\n0.0129035\n9.983\n10.023\n\n", 5)]
    [InlineData("Mittel\n10.00225\nStreuung\n0.0129035\n", 2)]
    public void Statistics_directly_under_the_readings_are_left_out_with_a_remark(string summary, int rows)
    {
        MeasurementTable table = Saved.Read(Eight + summary);
        Assert.Equal(Saved.Read(Eight).Describe(), table.Describe());
        Assert.Equal((8, 8), (table.Channels[0].Count, table.Notes.Rows));
        Assert.Contains(new SkipNote("summary", rows, summary[0] == 'M' ? 11 : 10), table.Notes.Skipped);
        Assert.Contains("--footer no", Assert.Single(table.Notes.Remarks));
        Assert.Equal(8 + rows, Saved.Read(Eight + summary, new() { Footer = false }).Channels[0].Count);
    }

    [Fact]
    public void A_summary_far_past_the_head_is_taken_out_of_the_time_column_too()
    {
        // Of 0.5 to 3.5 in turn: mean 2, σ² 1.25, sum 6000.
        MeasurementTable table =
            Saved.Read("time;v;w\n" + Saved.Rows(3000, i => $"{2 * i};{i % 4},5;{i % 2},25") + "2999;2;0,75\n1732,05;1,118034;\n");
        Assert.Equal((3000, 0, 2.0), (table.Channels[1].Readings.Length, table.Channels[1].Missing, table.SampleInterval));
        Assert.Equal(new FileTiming(), table.Timing);
        Assert.Contains(new SkipNote("summary", 2, 3002), table.Notes.Skipped);
    }

    [Fact]
    public void A_minimum_and_a_maximum_together_are_a_summary_and_one_alone_is_a_reading()
    {
        const string Fine = "v\n1.52841\n1.47216\n1.58317\n1.41129\n1.55093\n1.49872\n";
        Assert.Equal(6, Saved.Read(Fine + "1.41129\n1.58317\n").Channels[0].Count);
        Assert.Equal(7, Saved.Read(Fine + "1.58317\n").Channels[0].Count);
    }

    [Fact]
    public void A_row_that_may_be_chance_is_kept_with_a_remark()
    {
        Assert.Contains("--footer yes", Assert.Single(Saved.Read(Eight + "8\n").Notes.Remarks));
        Assert.Equal(
            (9, 8), (Saved.Read(Eight + "8\n").Channels[0].Count, Saved.Read(Eight + "8\n", new() { Footer = true }).Channels[0].Count));
    }

    [Theory]
    [InlineData("noise", 1)]
    [InlineData("noise", 2)]
    [InlineData("noise", 3)]
    [InlineData("walk", 2)]
    [InlineData("ramp", 0)]
    [InlineData("square", 6)]
    [InlineData("sawtooth", 6)]
    [InlineData("sine", 6)]
    [InlineData("switched off", 3)]
    [Trait("Category", "Slow")]
    public void Real_readings_are_not_taken_for_a_summary(string shape, int decimals)
    {
        Random random = new(1);
        for (int count = 6; count < 206; count++)
        {
            double level = 0;
            double Reading(int i) => shape switch
            {
                "noise" => random.NextDouble() - random.NextDouble(),
                "walk" => level += random.NextDouble() - 0.5,
                "ramp" => i,
                "square" => i % 2 == 0 ? 1.234567 : -0.765432,
                "sawtooth" => 0.123456 * (1 + (i % 20)),
                "sine" => 1.234567 + double.SinPi(2.0 * i / (count - 1)),
                _ => i < count - 3 ? 0.8 + (0.01 * random.NextDouble()) : count % 2,
            };
            Assert.Equal(count, Saved.Read("v\n" + Saved.Rows(count, i => $"{Math.Round(Reading(i), decimals)}")).Channels[0].Count);
        }
    }

    [Fact]
    public void Unlabelled_summary_rows_after_an_empty_row_are_not_readings()
    {
        string table = "v,w\n" + Saved.Rows(20, i => $"10.{i % 2},23.{i % 4}") + ",\n";
        MeasurementTable summed = Saved.Read(table + "10.05,23.15\n0.051,0.115\n");
        Assert.Equal(20, summed.Channels[0].Readings.Length);
        Assert.Contains(new SkipNote("summary", 2, 23), summed.Notes.Skipped);
        Assert.Equal(22, Saved.Read(table + "10.05,23.15\n0.051,0.115\n", new() { Footer = false }).Channels[0].Count);
        Assert.Equal(22, Saved.Read(table + "10.1,23.2\n10.0,23.3\n").Channels[0].Count);
    }
}
