using Instrument.Files.Opening;

namespace Instrument.Files.Tests;

public class PublicFileTests
{
    [Theory]
    [InlineData("nist-strd/Mavro.txt", 1, 50, 0.1)]
    [InlineData("nist-strd/Michelso.txt", 1, 100, 0)]
    [InlineData("nist-strd/PiDigits.txt", 1, 5000, 0)]
    [InlineData("nist-strd/NumAcc1.txt", 1, 3, 0)]
    [InlineData("nist-strd/NumAcc2.txt", 1, 1001, 0)]
    [InlineData("nist-strd/NumAcc3.txt", 1, 1001, 0)]
    [InlineData("nist-strd/NumAcc4.txt", 1, 1001, 0)]
    [InlineData("nist-strd/Lew.txt", 1, 200, 0)]
    [InlineData("nist-strd/Lottery.txt", 1, 218, 0)]
    [InlineData("nbs14/PHASE.DAT", 1, 1001, 0)]
    [InlineData("nbs14/nbs14_1000_frequency.txt", 1, 1000, 0)]
    [InlineData("keysight-53230a/tic_phase.txt", 1, 55688, 1)]
    [InlineData("ocxo/ocxo_frequency.txt", 1, 19982, 0)]
    [InlineData("ltz1000-34401a/data.csv", 1, 19385, 3.357)]
    [InlineData("ltc2400/data.csv", 1, 10299, 0.135)]
    [InlineData("hp3478a/out.csv", 1, 12549, 0.42)]
    [InlineData("ut61e/measurement_2017-04-29_19-44.csv", 1, 721, 0.5)]
    [InlineData("labview-lvm/long_single_header_multi_ch.lvm", 3, 16384, 0.000977)]
    [InlineData("labview-lvm/short.lvm", 2, 10, 3.90625e-5)]
    [InlineData("labview-lvm/multi_time_column.lvm", 2, 3, 1.953125e-5)]
    [InlineData("labview-lvm/with_empty_fields.lvm", 3, 7, 0.001)]
    [InlineData("34970a-16ch/NGI_voltage_meas.csv", 16, 251, 16.03)]
    [InlineData("rigol-ds4024/DS4024-A.csv", 2, 1356, 2e-6)]
    [InlineData("picolog-german/Temperaturen.txt", 7, 2407, 3)]
    public void A_public_file_gives_its_channels_rows_and_interval(string file, int channels, int rows, double interval)
    {
        MeasurementTable table = Read(file);
        Assert.Equal(channels, table.Channels.Count);
        Assert.All(table.Channels, channel => Assert.Equal(rows, channel.Readings.Length));
        Assert.Equal(interval, table.SampleInterval ?? 0, 0.02 * interval);
        Assert.False(table.Timing.Uneven);
        Assert.DoesNotContain(
            table.Notes.Remarks,
            remark => remark.Contains("--footer", StringComparison.Ordinal) || remark.Contains("--label-column", StringComparison.Ordinal));
    }

    [Fact]
    public void A_handheld_meters_overloads_and_unit_come_from_the_columns_beside_its_value()
    {
        FileChannel channel = Read("ut61e/measurement_2017-04-29_19-44.csv").Channels[0];
        Assert.Equal((701L, 20L), (channel.Count, channel.Overloads));
        Assert.Equal("Ω", channel.Unit);
    }

    [Fact]
    public void An_irregular_log_is_flagged_and_gets_no_holes()
    {
        MeasurementTable table = Read("labview-lvm/with_comments.lvm");
        Assert.Equal("MPa °C ml", string.Join(' ', table.Channels.Select(channel => channel.Unit)));
        Assert.Equal(9, table.Channels[0].Readings.Length);
        Assert.True(table.Timing.Uneven);
    }

    private static MeasurementTable Read(string file) => MeasurementFile.Read(Outside.DataFile(file), new ReadOptions());
}
