using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Protocols.Modbus;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Tests.Protocols;

/// <summary>Frames as the makers' documents and the standards print them.</summary>
public class FrameTests
{
    [Theory]
    [InlineData("sum8", 0xDD)]
    [InlineData("xor8", 0x31)]
    [InlineData("crc8", 0xF4)]
    [InlineData("crc8-maxim", 0xA1)]
    [InlineData("crc16-ccitt-false", 0x29B1)]
    [InlineData("crc16-xmodem", 0x31C3)]
    [InlineData("crc16-modbus", 0x4B37)]
    public void Checksums_give_the_catalogue_check_values(string name, int check) =>
        Assert.Equal(check, Checksum.All.Single(each => each.Name == name).Compute("123456789"u8));

    [Theory]
    [InlineData("float32", "ABCD", "42 F6 E9 79", (double)123.456f)]
    [InlineData("float32", "CDAB", "E9 79 42 F6", (double)123.456f)]
    [InlineData("float32", "BADC", "F6 42 79 E9", (double)123.456f)]
    [InlineData("float32", "DCBA", "79 E9 F6 42", (double)123.456f)]
    [InlineData("float64", "little", "00 00 00 00 00 00 F8 3F", 1.5)]
    [InlineData("int24", "big", "FF FF FE", -2)]
    [InlineData("uint24", "little", "FE FF FF", 16777214)]
    [InlineData("int16", "CDAB", "FF FE", -2)]
    [InlineData("uint32", "big", "FF FF FF FF", 4294967295)]
    [InlineData("int8", "big", "80", -128)]
    public void Numbers_are_read_in_every_byte_order(string type, string order, string bytes, double expected) =>
        Assert.Equal(expected, new BinaryField(YamlFile.Parse($"{{ type: {type}, order: {order} }}", "test"), "ABCD").Raw(Hex(bytes)));

    [Theory]
    [InlineData(false, 4, 0, 8, "01 04 00 00 00 08 F1 CC")]
    [InlineData(false, 4, 0, 2, "01 04 00 00 00 02 71 CB")]
    [InlineData(false, 3, 0x1000, 8, "01 03 10 00 00 08 40 CC")]
    [InlineData(true, 4, 0, 2, "00 01 00 00 00 06 01 04 00 00 00 02")]
    public void Modbus_requests_match_the_published_frames(bool isTcp, int function, int address, int count, string frame) =>
        Assert.Equal(Hex(frame), new ModbusFrames(1, isTcp).Request(new RegisterRead(function, address, count)).ToArray());

    [Theory]
    [InlineData(false, "01 04 04 13 88 0F A0 7A A2", "13 88 0F A0", 0)]
    [InlineData(false, "00 FF 01 01 04 04 13 88 0F A0 7A A2", "13 88 0F A0", 0)]
    [InlineData(false, "01 84 02 C2 C1", "", 2)]
    [InlineData(false, "01 04 04 13 89 0F A0 7A A2", null, 0)]
    [InlineData(true, "00 01 00 00 00 07 01 04 04 13 88 0F A0", "13 88 0F A0", 0)]
    [InlineData(true, "00 00 00 00 00 07 01 04 04 13 88 0F A0", null, 0)]
    public void Modbus_replies_count_only_with_the_right_crc_or_transaction(bool isTcp, string frame, string? registers, int exception)
    {
        ModbusFrames frames = new(1, isTcp);
        RegisterRead read = new(4, 0, 2);
        frames.Request(read);

        Assert.Equal(registers is not null, frames.TryFindReply(Hex(frame), read, out ReadOnlySpan<byte> found, out int code));
        Assert.Equal(Hex(registers ?? ""), found.ToArray());
        Assert.Equal(exception, code);
    }

    [Theory]
    [InlineData("dataq-di-2108", "00 40 00 C0 FF 7F 00 80")]
    [InlineData("dataq-di-1100", "03 40 00 C0 F3 7F 00 80")]
    [InlineData("dataq-di-2108", "73 74 61 72 74 0D 00 40 00 C0 FF 7F 00 80")]
    public void Dataq_words_are_volts_and_the_end_codes_overloads(string profile, string bytes) =>
        Assert.Equal([[5, -5], [double.PositiveInfinity, double.PositiveInfinity]],
            Decoding.Of(Simulated.Profile(profile), [Hex(bytes)]).Readings.Select(reading => reading.Scan));

    [Fact]
    public void Without_a_checksum_a_frame_counts_only_if_the_next_begins_where_it_ends()
    {
        Profile profile = new(
            "adc", "adc.yaml", "protocol: frames\nsync: 0xAA\norder: big\nfields: [{ type: int16, gain: 0.5, offset: 1 }]", []);

        Capture capture = Decoding.Of(profile, [Hex("AA 00 02 AA 04 AA 00 06 AA")]);

        Assert.Equal([2, 4], capture.Values);
        Assert.Equal(1, capture.Lost);
    }

    private static byte[] Hex(string bytes) => Convert.FromHexString(bytes.Replace(" ", "", StringComparison.Ordinal));
}
