namespace Instrument.Files.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("time,v\n2024-04-02T12:00:00.25+02:00,1.5\n2024-04-02T10:00:00.75Z,2.5\n", 0.5)]
    [InlineData("Datum;Zeit;v\n31.12.2023;23:59:59;1,5\n01.01.2024;00:00:01;2,5\n", 2)]
    [InlineData("when,v\n1/2/2024 11:59:59 PM,1.5\n1/3/2024 12:00:01 AM,2.5\n", 2)]
    [InlineData("when,v\n01/02/2024 10:00,1.5\n01/02/2024 10:01,2.5\n", 60)]
    [InlineData("when,v\n02-Apr-2024 10:00:00,1.5\n02-Apr-2024 10:00:03,2.5\n", 3)]
    [InlineData("clock,v\n23:59:59,1.5\n00:00:00,2.5\n", 1)]
    [InlineData("timestamp,v\n1700000000000,1.5\n1700000000250,2.5\n", 0.25)]
    [InlineData("time_ms,v\n0,1.5\n20,2.5\n", 0.02)]
    [InlineData("TIME_MS,V\n0,1.5\n20,2.5\n", 0.02)]
    [InlineData("TIME (MS),V\n0,1.5\n20,2.5\n", 0.02)]
    [InlineData("T [S],V\n0,1.5\n20,2.5\n", 20)]
    [InlineData("date,v\n45000.5,1.5\n45000.75,2.5\n", 21600)]
    [InlineData("# Sample rate: 2 kHz\n1.5\n2.5\n", 0.0005)]
    [InlineData("Scan,Time,101 (VDC),Alarm 101\n1,4/22/2024 10:00:00:125,1.5,0\n2,4/22/2024 10:00:05:125,2.5,0\n", 5)]
    [InlineData("Record Length,2,,-0.002,1.5,\n,,,-0.001,2.5,\n,,,0,,\n,,,0.001,,\n", 0.001)]
    [InlineData("time,v\n20240402235959,1.5\n20240403000001,2.5\n", 2)]
    [InlineData("date,time,v\n20240402,235959,1.5\n20240403,000001,2.5\n", 2)]
    [InlineData("year,month,day,hour,minute,second,v\n2024,04,30,23,59,59,1.5\n2024,05,01,00,00,01,2.5\n", 2)]
    [InlineData("2024,4,2,10,0,57,1.5\n2024,4,2,10,0,59,2.5\n2024,4,2,10,1,1,3.5\n", 2)]
    [InlineData("Time,ms,v\n2024/04/02 10:00:00,800,1.5\n2024/04/02 10:00:01,0,2.5\n", 0.2)]
    [InlineData("[2024-04-02 23:59:59.000] +1.5E+00\n[2024-04-03 00:00:01.000] +2.5E+00\n", 2)]
    [InlineData("10:00:00.125 -> V:1.5\n10:00:00.625 -> V:2.5\n", 0.5)]
    public void The_interval_is_found_and_time_is_no_channel(string text, double interval)
    {
        MeasurementTable table = Saved.Read(text);
        Assert.Equal(new[] { 1.5, 2.5 }, Assert.Single(table.Channels).Readings[..2].ToArray());
        Assert.Equal(interval, table.SampleInterval!.Value, 1e-5 * interval);
    }

    [Fact]
    public void A_first_column_that_drifts_far_from_zero_is_a_reading_and_one_that_ticks_is_time()
    {
        Assert.Equal(2, Saved.Read(Saved.Rows(60, i => $"{10.1 + (0.01 * i) + (i * i % 11 * 1e-4):F5},{i % 7}.5")).Channels.Count);
        Assert.Single(Saved.Read(Saved.Rows(60, i => $"{100 + (i / 30.0):F3},{i % 7}.5")).Channels);
    }

    [Fact]
    public void A_doubt_about_day_and_month_that_changes_the_interval_is_asked()
    {
        const string Log = "day,v\n01/01/2024,1.5\n02/01/2024,2.5\n";
        Assert.Contains("--date-order", Saved.Refusal(Log));
        Assert.Equal(31 * 86400.0, Saved.Read(Log, new() { DateOrder = DateOrder.MonthFirst }).SampleInterval);
    }

    [Theory]
    [InlineData("t,v\n0,1\n1,2\n2,3\n5,4\n6,5\n7,6\n", false)]
    [InlineData("t,v\n7,6\n6,5\n5,4\n2,3\n1,2\n0,1\n", true)]
    public void Missed_slots_become_holes_in_time_order(string text, bool reversed)
    {
        MeasurementTable table = Saved.Read(text);
        Assert.Equal("v=1 2 3 NaN NaN 4 5 6", table.Describe());
        Assert.Equal(new FileTiming { Gaps = 1, GapSlots = 2, Reversed = reversed }, table.Timing);
    }

    [Fact]
    public void Readings_that_were_held_up_and_caught_up_leave_no_hole()
    {
        MeasurementTable table =
            Saved.Read("t,v\n" + Saved.Rows(1000, i => $"{(i is >= 500 and < 540 ? 539.5 + (i / 10000.0) : i)},{i % 7}"));
        Assert.Equal((1000, 0L), (table.Channels[0].Readings.Length, table.Timing.Gaps));
    }

    [Fact]
    public void A_coarse_clock_gives_neither_repeats_nor_gaps()
    {
        MeasurementTable table = Saved.Read("time,v\n" + Saved.Rows(300, i => $"{1_700_000_000 + ((i + 3) / 10)},{i % 7}"));
        Assert.Equal(new FileTiming { CoarseClock = true }, table.Timing);
        Assert.Equal(0.1, table.SampleInterval);
    }

    [Fact]
    public void An_enormous_gap_is_reported_in_full_and_held_short()
    {
        MeasurementTable table = Saved.Read("t,v\n" + Saved.Rows(100, i => $"{(i < 50 ? i : i + 500_000_000)},{i % 7}"));
        Assert.Equal(new FileTiming { Gaps = 1, GapSlots = 500_000_000, GapsShortened = true }, table.Timing);
        Assert.InRange(table.Channels[0].Readings.Length, 101, 2_000_000);
    }

    [Fact]
    public void Channels_that_take_turns_have_their_own_intervals()
    {
        MeasurementTable table =
            Saved.Read("time,fast,slow\n" + Saved.Rows(60, i => $"2024-04-02T10:00:{i:00}Z,1.5,{(i % 5 == 0 ? "2.5" : "")}"));
        Assert.Equal((60, 1.0), (table.Channels[0].Readings.Length, table.Channels[0].SampleInterval!.Value));
        Assert.Equal((12, 5.0), (table.Channels[1].Readings.Length, table.Channels[1].SampleInterval!.Value));
    }

    [Theory]
    [InlineData("2024-04-02T10:00:02", "2024-04-02T10:00:04")]
    [InlineData("10:00:02", "10:00:04")]
    [InlineData("2s", "4s")]
    public void From_and_to_pick_a_span(string from, string to) =>
        Assert.Equal(
            "v=2 3 4",
            Saved.Read("time,v\n" + Saved.Rows(9, i => $"2024-04-02 10:00:0{i},{i}"), new() { From = from, To = to }).Describe());

    [Fact]
    public void A_streamed_file_gives_its_sink_what_memory_would_hold()
    {
        string text = "t,v\n" + Saved.Rows(100_000, i => $"{i + (i / 30_000 * 5)},{(i % 999 == 0 ? "OL" : $"{i % 7}")}");
        Collector sink = new();
        MeasurementTable streamed = Saved.Read(text, new() { MostReadingsInMemory = 5000, CreateSink = (_, _) => sink });
        Assert.True(streamed.Notes.Streamed);
        Assert.Equal(100_015, sink.Slots.Count);
        Assert.Equal(Saved.Read(text).Channels[0].Readings.ToArray(), sink.Slots.ToArray());
        Assert.Contains("--max-readings", Saved.Refusal(text, new() { MostReadingsInMemory = 5000 }));
    }

    private sealed class Collector : IColumnSink
    {
        public List<double> Slots { get; } = [];

        public void Add(ReadOnlySpan<double> readings) => Slots.AddRange(readings);

        public void Skip(long slots) => Slots.AddRange(Enumerable.Repeat(double.NaN, (int)slots));
    }
}
