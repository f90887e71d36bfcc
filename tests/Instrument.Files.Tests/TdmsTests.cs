using System.Text;
using Instrument.Core;
using Instrument.Files.Opening;

namespace Instrument.Files.Tests;

public class TdmsTests
{
    private const uint Described = 2 | 4 | 8;
    private const uint Interleaved = 32;

    private static readonly byte[] TwoSegments =
    [
        .. Segment(
            Described,
            [
                Channel("a", type: 10, count: 2, ("unit_string", "V"), ("wf_increment", 0.5)),
                Channel(
                    "b", type: 2, count: 2, ("wf_increment", 0.5), ("NI_Scale[0]_Scale_Type", "Linear"),
                    ("NI_Scale[0]_Linear_Slope", 0.25), ("NI_Scale[0]_Linear_Y_Intercept", 1.0)),
            ],
            [1.5, 2.5, (short)4, (short)-8, 3.5, 0.5, (short)12, (short)0]),
        .. Segment(8 | Interleaved, [], [7.5, (short)2, 6.5, (short)6]),
    ];

    [Fact]
    public void Chunks_segments_interleaving_and_scales_are_read()
    {
        MeasurementTable table = Saved.Read(TwoSegments);
        Assert.Equal("a[V]=1.5 2.5 3.5 0.5 7.5 6.5 | b=2 -1 4 1 1.5 2.5", table.Describe());
        Assert.Equal(0.5, table.SampleInterval);
        Assert.Equal("b=2 -1 4 1 1.5 2.5", Saved.Read(TwoSegments, new() { Columns = ["2"] }).Describe());
    }

    [Fact]
    public void Each_channel_keeps_its_own_rate()
    {
        MeasurementTable table = Saved.Read(
            Segment(Described, [Channel("a", 10, 3, ("wf_increment", 0.1)), Channel("b", 10, 2, ("wf_increment", 2.0))],
                [1.5, 2.5, 0.5, 7.5, 6.5]));
        Assert.Equal("a=1.5 2.5 0.5 | b=7.5 6.5", table.Describe());
        Assert.Equal([0.1, 2], table.Channels.Select(channel => channel.SampleInterval));
    }

    [Fact]
    public void A_scale_that_is_not_read_is_refused_by_name() => Assert.Contains("'Thermocouple'", Assert.Throws<InputException>(() =>
        Saved.Read(Segment(Described, [Channel("a", 10, 1, ("NI_Scale[0]_Scale_Type", "Thermocouple"))], [1.5]))).Message);

    [Fact]
    public void A_cut_file_gives_its_good_part_or_an_error()
    {
        IReadOnlyList<FileChannel> whole = Saved.Read(TwoSegments).Channels;
        int read = 0;
        for (int length = 8; length < TwoSegments.Length; length++)
        {
            foreach (FileChannel channel in TryRead(TwoSegments[..length])?.Channels ?? [])
            {
                Assert.True(
                    whole.Single(full => full.Name == channel.Name).Readings.Span.StartsWith(channel.Readings.Span), $"{length} bytes");
                read++;
            }
        }

        Assert.InRange(read, 100, int.MaxValue);
    }

    [Fact]
    public void A_mutated_file_gives_readings_or_an_error_in_bounded_memory()
    {
        Random random = new(5);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = [.. TwoSegments];
            bytes[random.Next(4, bytes.Length)] = (byte)(random.Next(3) == 0 ? 255 : random.Next(256));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.All(TryRead(bytes)?.Channels ?? [], channel => Assert.InRange(channel.Count, 0, bytes.Length));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
        }
    }

    [Theory]
    [InlineData("raw1", "First  Channel", new[] { -0.18402661, 0.14801477, -0.24506363 })]
    [InlineData("big_endian", "Phase sweep", new[] { 0, 0.0634176, 0.1265799 })]
    public void Files_from_NI_software_begin_as_another_reader_has_them(string file, string name, double[] first)
    {
        FileChannel channel =
            MeasurementFile.Read(Outside.DataFile($"tdms/{file}.tdms"), new()).Channels.Single(channel => channel.Name == name);
        Assert.All(first.Zip(channel.Readings.ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    private static MeasurementTable? TryRead(byte[] bytes)
    {
        try
        {
            return Saved.Read(bytes);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static byte[] Segment(uint contents, byte[][] objects, object[] values)
    {
        byte[] description = objects.Length == 0 ? [] : [.. Bytes((uint)objects.Length), .. objects.SelectMany(one => one)];
        byte[] data = Bytes(values);
        return [.. "TDSm"u8, .. Bytes(contents, 4713u, (long)(description.Length + data.Length), (long)description.Length), .. description,
            .. data];
    }

    private static byte[] Channel(string name, uint type, long count, params (string Name, object Value)[] properties) =>
    [
        .. Bytes($"/'group'/'{name}'", 20u, type, 1u, count, (uint)properties.Length),
        .. properties.SelectMany(property => Bytes(property.Name, property.Value is string ? 0x20u : 10u, property.Value)),
    ];

    private static byte[] Bytes(params object[] values) =>
    [
        .. values.SelectMany(value => value switch
        {
            short number => BitConverter.GetBytes(number),
            uint number => BitConverter.GetBytes(number),
            long number => BitConverter.GetBytes(number),
            double number => BitConverter.GetBytes(number),
            _ => [.. BitConverter.GetBytes(Encoding.UTF8.GetByteCount((string)value)), .. Encoding.UTF8.GetBytes((string)value)],
        }),
    ];
}
