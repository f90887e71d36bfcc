using System.IO.Compression;
using System.Text;
using Instrument.Core;
using Parquet;
using Parquet.Schema;

namespace Instrument.Files.Tests;

public class FileFormatTests
{
    [Fact]
    public void Gzip_is_unpacked_and_refused_when_cut_short()
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionMode.Compress, leaveOpen: true))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Saved.Rows(5000, i => $"{i * 7919 % 1009}.5")));
        }

        Assert.Equal(5000, Saved.Read(packed.ToArray()).Channels[0].Count);
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Saved.Read(packed.ToArray()[..^100])).Message);
    }

    [Fact]
    public void An_export_keeps_names_that_look_like_values() => Assert.Equal(
        "+5V=5.01 5.02 | 3.3V=3.31 3.32",
        Saved.Read("time,'+5V,3.3V\n2026-03-04T10:00:00Z,5.01,3.31\n2026-03-04T10:00:01Z,5.02,3.32\n").Describe());

    [Fact]
    public void Json_lines_give_a_channel_for_each_number() => Assert.Equal(
        "a.x=1.5 NaN | b=7 3",
        Saved.Read("{\"t\": 0, \"a\": {\"x\": 1.5}, \"b\": 7, \"s\": \"ok\"}\n{\"b\": 3, \"t\": 1, \"a\": {\"x\": null}, \"s\": \"ok\"}\n")
            .Describe());

    [Fact]
    public void A_NaN_in_a_list_costs_a_json_line_only_that_reading() =>
        Assert.Equal(
            "v.1=1.5 2.5 1.5 | v.2=3.5 NaN 4.5", Saved.Read("{\"v\": [1.5, 3.5]}\n{\"v\": [2.5, NaN]}\n{\"v\": [1.5, 4.5]}\n").Describe());

    [Theory]
    [InlineData("[1.5, NaN, 2.5]", "column 1=1.5 NaN 2.5")]
    [InlineData("[\n  1.5,\n  2.5\n]\n", "column 1=1.5 2.5")]
    [InlineData("[{\"t\":0,\"v\":1.5},{\"t\":1,\"v\":2.5}]", "v=1.5 2.5")]
    [InlineData("{\n  \"meter\": \"A\",\n  \"data\": [\n    {\n      \"v\": 1.5\n    },\n    {\n      \"v\": 2.5\n    }\n  ]\n}\n", "v=1.5 2.5")]
    [InlineData("{\"time\": [0, 1], \"v\": [1.5, 2.5]}", "v=1.5 2.5")]
    public void A_json_document_gives_its_longest_list(string text, string channels) => Assert.Equal(channels, Saved.Read(text).Describe());

    [Fact]
    public void A_json_document_that_is_cut_short_is_refused() => Assert.Contains("not valid JSON", Saved.Refusal("[1.5, 2.5, 3."));

    [Theory]
    [InlineData(1, "ch1[FS]=0.5 -0.25 -1 0.125")]
    [InlineData(2, "ch1[FS]=0.5 -1 | ch2[FS]=-0.25 0.125")]
    public void Wav_samples_are_fractions_of_full_scale(byte channels, string expected)
    {
        byte[] format = [1, 0, channels, 0, 0x40, 0x1F, 0, 0, 0, 0, 0, 0, (byte)(2 * channels), 0, 16, 0];
        byte[] wav = [.. "RIFF\0\0\0\0WAVEfmt "u8, 16, 0, 0, 0, .. format, .. "data"u8, 8, 0, 0, 0, 0, 0x40, 0, 0xE0, 0, 0x80, 0, 0x10];
        MeasurementTable table = Saved.Read(wav);
        Assert.Equal(expected, table.Describe());
        Assert.Equal(1 / 8000.0, table.SampleInterval);
    }

    [Fact]
    public async Task Parquet_gives_its_time_its_units_and_its_nullable_columns()
    {
        DataField<DateTime> time = new("time");
        DataField<double?> volts = new("u");
        DataField<byte> code = new("code");
        DateTime start = new(2024, 4, 2, 10, 0, 0, DateTimeKind.Utc);
        using MemoryStream file = new();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(time, volts, code), file))
        {
            writer.CustomMetadata = new Dictionary<string, string> { ["unit:u"] = "V" };
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(time, new ReadOnlyMemory<DateTime>([start, start.AddSeconds(2), start.AddSeconds(4)]));
            await group.WriteAsync<double>(volts, new ReadOnlyMemory<double?>([1.234, null, 2.5]));
            await group.WriteAsync<byte>(code, new ReadOnlyMemory<byte>([200, 7, 9]));
        }

        MeasurementTable table = Saved.Read(file.ToArray());
        Assert.Equal("u[V]=1.234 NaN 2.5 | code=200 7 9", table.Describe());
        Assert.Equal(2.0, table.SampleInterval);
        Assert.Equal(start, table.Start);
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_holds_the_numbers()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Sheet(string name, params string[] values) =>
            $"<worksheet {Main}><sheetData><row r='1'><c r='A1' t='inlineStr'><is><t>{name}</t></is></c></row>"
            + string.Concat(values.Select((value, i) => $"<row r='{i + 2}'><c r='A{i + 2}'><v>{value}</v></c></row>"))
            + "</sheetData></worksheet>";
        static string Link(int sheet) => $"<Relationship Id='r{sheet}' Type='{Relations}/worksheet' Target='worksheets/sheet{sheet}.xml'/>";

        using MemoryStream file = new();
        using (ZipArchive zip = new(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            Put(
                zip,
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='Notes' sheetId='1' r:id='r1'/>"
                    + "<sheet name='Log' sheetId='2' r:id='r2'/></sheets></workbook>");
            Put(
                zip,
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{Link(1)}{Link(2)}</Relationships>");
            Put(zip, "xl/worksheets/sheet1.xml", Sheet("gain", "10"));
            Put(
                zip,
                "xl/worksheets/sheet2.xml",
                Sheet("u [V]", "1.234", "#DIV/0!", "2.5", "1.5").Replace("r='A3'", "r='A3' t='e'", StringComparison.Ordinal));
        }

        Assert.Equal("u[V]=1.234 NaN 2.5 1.5", Saved.Read(file.ToArray()).Describe());
        Assert.Equal("gain=10", Saved.Read(file.ToArray(), new() { Sheet = "notes" }).Describe());
    }

    private static void Put(ZipArchive zip, string name, string text)
    {
        using StreamWriter entry = new(zip.CreateEntry(name).Open());
        entry.Write(text);
    }
}
