namespace Instrument.Files.Tests;

public class StackedTests
{
    private const string Log = "time,name,value,unit\n0,a,1.5,V\n0,b,21.5,°C\n2,a,1.25,V\n2,b,,°C\n4,a,1.5,V\n4,b,21.25,°C\n";

    [Theory]
    [InlineData(Log, "a[V]=1.5 1.25 1.5 | b[°C]=21.5 NaN 21.25")]
    [InlineData("channel,v\n101,1.5\n102,7.5\n101,1.25\n", "101=1.5 1.25 | 102=7.5")]
    [InlineData("where,v\nleft,1.5\nright,1.25\nleft,1.25\nright,1.5\nleft,1.5\nright,1.5\n", "left=1.5 1.25 1.5 | right=1.25 1.5 1.5")]
    [InlineData("ch:1,1.5\nch:2,7.5\nch:1,1.25\nch:2,7.25\nch:1,1.5\nch:2,7.5\n", "ch:1=1.5 1.25 1.5 | ch:2=7.5 7.25 7.5")]
    [InlineData("scan,sensor,v\n1,7,1.5\n1,9,7.5\n2,7,1.25\n2,9,7.25\n3,7,1.5\n3,9,7.5\n", "7=1.5 1.25 1.5 | 9=7.5 7.25 7.5")]
    [InlineData("t,tag,u,i\n0,a,1.5,2.5\n0,b,3.5,4.5\n1,a,1.25,2.25\n1,b,3.25,4.25\n", "a.u=1.5 1.25 | a.i=2.5 2.25 | b.u=3.5 3.25 | b.i=4.5 4.25")]
    public void Each_label_is_a_channel(string text, string channels) => Assert.Equal(channels, Saved.Read(text).Describe());

    [Theory]
    [InlineData("t,mode,v\n0,auto,1.5\n1,auto,2.5\n2,auto,1.5\n3,hold,2.5\n4,hold,1.5\n5,auto,2.5\n", "v=1.5 2.5 1.5 2.5 1.5 2.5")]
    [InlineData("t,sensor,v\n0,512,1.5\n1,512,2.5\n2,513,1.5\n", "sensor=512 512 513 | v=1.5 2.5 1.5")]
    [InlineData("t,channel,v\n0,101,1.5\n1,101,2.5\n", "v=1.5 2.5")]
    [InlineData("name,v\nR1,1.5\nR2,2.5\nR3,1.5\n", "v=1.5 2.5 1.5")]
    public void A_mode_a_reading_or_a_parts_name_is_no_label(string text, string channels) =>
        Assert.Equal(channels, Saved.Read(text).Describe());

    [Fact]
    public void Each_channel_has_its_own_interval() =>
        Assert.Equal([2.0, 2.0], Saved.Read(Log).Channels.Select(channel => channel.SampleInterval));

    [Theory]
    [InlineData("pos", "a b", 4, true)]
    [InlineData("pos", "a b c", 1500, true)]
    [InlineData("pos", "a b a b", 10, true)]
    [InlineData("pos", "1 2 3", 1500, true)]
    [InlineData("pos", "a a", 10, false)]
    [InlineData("pos", "a b b a", 10, false)]
    [InlineData("pos", "22 23 23 23", 10, false)]
    [InlineData("mode", "auto hold", 10, false)]
    public void Blocks_under_a_name_that_says_nothing_are_remarked_on(string name, string labels, int rows, bool remarked)
    {
        string[] blocks = labels.Split(' ');
        string text = $"time [s],{name},v\n" + Saved.Rows(rows * blocks.Length, i => $"{i},{blocks[i / rows]},{i * 3 % 17}.5");
        Assert.Equal(
            remarked, Saved.Read(text).Notes.Remarks.Any(remark => remark.Contains("add --label-column 2", StringComparison.Ordinal)));
        Assert.Empty(Saved.Read(text, new() { LabelColumn = ReadOptions.NoLabelColumn }).Notes.Remarks);
    }

    [Fact]
    public void A_title_between_blocks_is_remarked_on_and_a_closing_line_is_not()
    {
        Assert.Contains("--skip 4", Assert.Single(Saved.Read("left\n1.5\n1.6\n1.4\nright\n7.5\n7.4\n7.6\n").Notes.Remarks));
        Assert.Empty(Saved.Read("left\n1.5\n1.6\n1.4\n1.5\nEnd\n").Notes.Remarks);
    }

    [Fact]
    public void A_label_that_first_stands_far_past_the_head_is_a_channel_too()
    {
        MeasurementTable table = Saved.Read("t,variable,value\n" + Saved.Rows(3000, i => $"{i % 1500},{(i < 1500 ? "a" : "b")},{i % 7}.5"));
        Assert.Equal("a 1500, b 1500", string.Join(", ", table.Channels.Select(channel => $"{channel.Name} {channel.Count}")));
    }

    [Fact]
    public void Options_pick_a_label_and_name_or_deny_the_label_column()
    {
        const string Blocks = "run,v\nx,1.5\nx,1.25\ny,7.5\ny,7.25\n";
        Assert.Equal("b[°C]=21.5 NaN 21.25", Saved.Read(Log, new() { Columns = ["b"] }).Describe());
        Assert.Contains("no column or label 'c'", Saved.Refusal(Log, new() { Columns = ["c"] }));
        Assert.Equal("x=1.5 1.25 | y=7.5 7.25", Saved.Read(Blocks, new() { LabelColumn = "run" }).Describe());
        Assert.Equal(
            "v=1.5 7.5 1.25", Saved.Read("name,v\na,1.5\nb,7.5\na,1.25\n", new() { LabelColumn = ReadOptions.NoLabelColumn }).Describe());
    }
}
