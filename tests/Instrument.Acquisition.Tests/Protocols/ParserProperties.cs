using System.Globalization;
using System.Text;
using CsCheck;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Modbus;
using Instrument.Acquisition.Protocols.Scpi;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Simulators;
using Instrument.Simulators.Instruments;

namespace Instrument.Acquisition.Tests.Protocols;

public class ParserProperties
{
    private static readonly Gen<byte> Texty = Gen.OneOfConst("0123456789+-.,eE: \t#\r\n\0STUOLgnainf;"u8.ToArray());
    private static readonly Gen<byte[]> Noise = Gen.OneOf(Gen.Byte.Array[0, 300], Texty.Array[0, 300]);

    public static TheoryData<string> Streams =>
        ["arduino-lines", "arduino-binary", "mettler-mt-sics", "and-balance", "uni-t-ut61e", "dataq-di-2108", "fs9721", "fs9922",
            "uni-t-ut71", "iso-tech-idm103n", "metex-14", "kern-ew"];

    [Theory]
    [MemberData(nameof(Streams))]
    [Trait("Category", "Slow")]
    public void Any_way_of_cutting_a_stream_gives_the_same_readings(string name)
    {
        Profile profile = Simulated.Profile(name);
        byte[] clean = TapedHost.Record(profile);
        Assert.InRange(Decoding.Of(profile, [clean]).Count, 56, 60);

        Gen.Select(Noise, Gen.Int[0, clean.Length], Gen.Int[1, 40].Array[1, 20]).ForSeeds(150, sample =>
        {
            (byte[] noise, int at, int[] lengths) = sample;
            byte[] stream = [.. clean[..at], .. noise[..(noise.Length / 2 * 2)], .. clean[at..]];
            Capture whole = Decoding.Of(profile, [stream]);
            Capture cut = Decoding.Of(profile, Cut(stream, lengths));

            Assert.Equal(whole.Readings.Select(reading => reading.Slot), cut.Readings.Select(reading => reading.Slot));
            Assert.Equal(whole.Readings.Select(reading => reading.Scan), cut.Readings.Select(reading => reading.Scan));
        });
    }

    [Theory]
    [MemberData(nameof(Streams))]
    [Trait("Category", "Slow")]
    public void Megabytes_of_noise_or_an_endless_line_never_make_a_decoder_allocate_a_larger_buffer(string name)
    {
        using Decoding decoding = new(Simulated.Profile(name), observer: new Discard());
        byte[] piece = new byte[4096];
        Random random = new(1);
        for (int i = 0; i < 200; i++)
        {
            random.NextBytes(piece);
            decoding.Decoder.Feed(piece, 0);
        }

        piece.AsSpan().Fill((byte)'7');
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 2000; i++)
        {
            decoding.Decoder.Feed(piece, 0);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 400_000);
    }

    [Fact]
    public void Random_bytes_never_crash_a_reply_parser_or_pass_a_crc()
    {
        using Decoding decoding = new(Simulated.Profile("arduino-lines"));
        decoding.Output.Describe(null, ChannelNames.Unnamed(2), null);
        MemoryDecoder memory = new(decoding.Output, new NumberFormat(Simulated.Profile("keysight-34970a").Yaml), [101, 102], "");
        string[] names = ["arduino-lines", "keithley-2000", "fluke-45", "keysight-34401a"];
        LineParser[] parsers = [.. names.Select(name => new LineParser(new LineFormat(Simulated.Profile(name).Yaml)))];

        Gen.OneOf(Noise, Texty.Array[1, 8]).ForSeeds(10_000, bytes =>
        {
            memory.Decode(bytes);
            Array.ForEach(parsers, parser => parser.Parse(bytes));
            Assert.False(new ModbusFrames(1, isTcp: false).TryFindReply(bytes, new RegisterRead(4, 0, 2), out _, out _));
            Assert.False(new ModbusFrames(1, isTcp: true).TryFindReply(bytes, new RegisterRead(4, 0, 2), out _, out _));
        });
    }

    [Fact]
    public void A_field_is_a_number_exactly_when_the_runtime_says_so_and_has_the_same_value()
    {
        Gen<string> fields = Gen.OneOf(Gen.String[Gen.Char["0123456789+-.eE,"], 1, 7],
            Gen.Double.Where(double.IsFinite).Select(value => value.ToString("R", CultureInfo.InvariantCulture)));

        fields.ForSeeds(20_000, field =>
        {
            bool expected = double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            Assert.True(
                expected == NumberFormat.TryParse(Encoding.ASCII.GetBytes(field), out double found)
                    && (!expected || value == found), field);
        });
    }

    private static IEnumerable<byte[]> Cut(byte[] stream, int[] lengths)
    {
        for (int at = 0, piece = 0; at < stream.Length; piece++)
        {
            yield return stream[at..(at = Math.Min(stream.Length, at + lengths[piece % lengths.Length]))];
        }
    }

    /// <summary>Collects what a simulated instrument sends.</summary>
    private sealed class TapedHost : ISimulatorHost
    {
        private readonly List<byte> _bytes = [];
        private long _index;

        public static byte[] Record(Profile profile)
        {
            TapedHost host = new();
            SimulatedInstrument instrument = InstrumentCatalog.Create(profile.Yaml, new SimulatorOptions(), isNetwork: false);
            instrument.Install(host);
            instrument.Receive("slist 1 1\r"u8);
            host._bytes.Clear();
            for (int i = 0; i < 60; i++)
            {
                instrument.Sample();
            }

            return [.. host._bytes];
        }

        public Reading? Take() => new Reading(Enumerable.Repeat(1 + (_index / 8.0), 2).ToArray(), _index++, 0, null);

        public void AwaitConversion(double seconds)
        {
        }

        public void Send(ReadOnlySpan<byte> bytes, int readings = 0) => _bytes.AddRange(bytes);
    }
}
