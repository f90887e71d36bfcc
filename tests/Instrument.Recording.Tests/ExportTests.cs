using System.Globalization;
using System.Text;
using Instrument.Core.Readings;
using Instrument.Files.Export;
using Parquet;

namespace Instrument.Recording.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly TestRecording _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task Readings_taken_together_share_a_row_and_other_devices_get_their_own()
    {
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(0), [1.5, double.PositiveInfinity, 3.5]);
        _bench.Recorder.Add(TestRecording.Amps, TestRecording.At(0), [-1]);
        _bench.Recorder.Add(TestRecording.Amps, TestRecording.At(1) with { Time = TestRecording.Start.AddSeconds(0.125) }, [-2, -3]);
        _bench.Recorder.Add(
            new Series("air", "°C", "probe", "c"), new SlotPosition(2, 0, TestRecording.Start.AddSeconds(0.05), 1), [21.25]);

        Assert.Equal(
            """
            time,vref,load,air
            2026-03-14T09:00:00.000000Z,1.5,-1,
            2026-03-14T09:00:00.050000Z,,,21.25
            2026-03-14T09:00:00.100000Z,,-2,
            2026-03-14T09:00:00.200000Z,3.5,-3,

            """,
            Encoding.UTF8.GetString(await Export(CsvExport.Write)));
    }

    [Fact]
    public async Task Csv_gives_back_the_same_doubles()
    {
        double[] readings = RecordAwkwardDoubles();

        string[] lines = Encoding.UTF8.GetString(await Export(CsvExport.Write)).TrimEnd().Split('\n');

        Assert.Equal(Bits(readings), Bits(lines.Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))));
    }

    [Fact]
    public async Task Parquet_gives_back_the_same_doubles_their_times_and_the_unit()
    {
        double[] readings = RecordAwkwardDoubles();
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(readings.Length), [double.NaN]);

        await using ParquetReader parquet = await ParquetReader.CreateAsync(new MemoryStream(await Export(ParquetExport.Write)));
        using ParquetRowGroupReader group = parquet.OpenRowGroupReader(0);
        (DateTime[] times, double?[] values) = (new DateTime[group.RowCount], new double?[group.RowCount]);
        await group.ReadAsync(parquet.Schema.DataFields[0], times.AsMemory());
        await group.ReadAsync(parquet.Schema.DataFields[1], values.AsMemory());

        Assert.Equal(Bits(readings), Bits(values[..^1].Select(value => value!.Value)));
        Assert.Null(values[^1]);
        Assert.Equal(TestRecording.Start.AddSeconds(1234.5).UtcDateTime, times[12345]);
        Assert.Equal("V", parquet.CustomMetadata["unit:vref"]);
    }

    [Theory]
    [InlineData("strain", "strain")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+5V", "'+5V")]
    [InlineData(" @sum", "' @sum")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("-a,\"b\"", "\"'-a,\"\"b\"\"\"")]
    public void A_name_never_becomes_a_formula_or_a_second_column(string name, string field) => Assert.Equal(field, CsvExport.Text(name));

    private static IEnumerable<long> Bits(IEnumerable<double> values) => values.Select(BitConverter.DoubleToInt64Bits);

    private double[] RecordAwkwardDoubles()
    {
        Random random = new(5);
        double[] readings =
        [
            -0.0, double.Epsilon, double.MinValue, -2.2250738585072014E-308, 0.1 + 0.2,
            .. Enumerable.Range(0, 20_000)
            .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)))
            .Where(double.IsFinite),
        ];
        _bench.Recorder.Add(TestRecording.Volts, TestRecording.At(0), readings);
        return readings;
    }

    private async Task<byte[]> Export(Func<ReadingRows, Stream, Action<double>?, CancellationToken, Task> write)
    {
        _bench.Recorder.Flush();
        using RecordingReader reader = _bench.Open();
        using ReadingRows rows = new(reader, reader.Channels(), default);
        using MemoryStream output = new();
        await write(rows, output, null, default);
        return output.ToArray();
    }
}
