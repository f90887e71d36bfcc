using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Scpi;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Tests.Harness;

namespace Instrument.Acquisition.Tests.Protocols;

public class BufferedTests
{
    private const string Truevolt = "Keysight Technologies,34461A,MY1,A.02";
    private const string Scanner = "HEWLETT-PACKARD,34970A,0,13";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Trait("Category", "Slow")]
    public async Task A_meter_that_ignores_the_status_query_is_read_and_the_user_is_told(bool hasErrorQueue)
    {
        Func<string, string?> meter = Meter(Truevolt, "+1.00000000E+00,+2.00000000E+00", "+3.00000000E+00");
        Queue<string> errors = [];
        using Scripted scripted = new("", command => command switch
        {
            "STAT:QUES:COND?" => Ignore(),
            "SYST:ERR?" => !hasErrorQueue ? null : errors.TryDequeue(out string? error) ? error : meter(command),
            _ => meter(command),
        });
        using Capture capture = scripted.Watch(Simulated.Profile("keysight-34461a"));

        await capture.Until(() => capture.Count == 3);

        Assert.Equal([1, 2, 3], capture.Values);
        Assert.Equal([DeviceState.Connecting, DeviceState.Running], capture.All<StateChange>().Select(change => change.State));
        Assert.Contains(
            "does not answer STAT:QUES:COND?, so an overflow of its memory cannot be detected", capture.Log, StringComparison.Ordinal);

        string? Ignore()
        {
            errors.Enqueue("-113,\"Undefined header\"");
            return null;
        }
    }

    [Fact]
    public async Task One_lost_status_reply_does_not_hide_an_overflow()
    {
        Func<string, string?> meter = Meter(Truevolt);
        int asked = 0;
        using Scripted scripted = new("", command => command != "STAT:QUES:COND?" ? meter(command) : asked++ == 0 ? null : "+16384");
        using Capture capture = scripted.Watch(Simulated.Profile("keysight-34461a"));

        Assert.Contains("overflowed", (await capture.State(DeviceState.Faulty)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(" VDC", "")]
    [InlineData(" VDC", ",0")]
    [InlineData("", ",2")]
    public async Task A_scanner_s_records_are_read_with_or_without_unit_and_alarm(string unit, string alarm)
    {
        // The seconds equal the channel numbers, so that a field out of step would pass for a channel.
        int[] seconds = [98, 99, 100, 101, 102, 104];
        string[] records = [.. seconds.SelectMany(
            second => Enumerable.Range(1, 2).Select(input => $"+{input}.{second:D8}E+00{unit},{second:D8}.000,10{input}{alarm}"))];
        using Scripted scripted = new("", Meter(Scanner, records[0], string.Join(',', records[1..4]), string.Join(',', records[4..])));
        using Capture capture = scripted.Watch(Simulated.Profile("keysight-34970a", "scan=101:102"));

        await capture.Until(() => capture.Count == seconds.Length);

        Assert.Equal([0, 1, 2, 3, 4, 6], capture.Readings.Select(reading => reading.Slot));
        Assert.All(capture.Readings,
            reading =>
                Assert.Equal([1 + ((98 + reading.Slot) / 1e8), 2 + ((98 + reading.Slot) / 1e8)], reading.Scan,
                    (one, other) => Math.Abs(one - other) < 1e-12));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Records_of_another_form_are_quoted_and_give_no_reading()
    {
        using Scripted scripted = new("", Meter(Scanner, "+2.61950000E+00 VDC,2004,11,21,15,30,23.000,101,0"));
        using Capture capture = scripted.Watch(Simulated.Profile("keysight-34970a", "scan=101", "interval=0.01"), timeout: 2);

        Assert.Contains("+2.61950000E+00 VDC,2004", (await capture.State(DeviceState.Faulty)).Message, StringComparison.Ordinal);
        Assert.Equal(0, capture.Count);
    }

    [Fact]
    public async Task A_simulated_drift_keeps_to_the_interval_that_the_host_sets()
    {
        using Simulated simulated = new(
            Simulated.Profile("keysight-34465a", "interval=0.02"), Simulated.Playing("drift=1") with { Rate = null }, overTcp: true);
        using Capture capture = new(simulated.Device);

        await capture.Until(() => capture.Count >= 3);

        Assert.Equal([0, 0.02, 0.04], capture.Values[..3]);
    }

    [Theory]
    [InlineData("#247-4.98748741E-01,-4.35163427E-01,-7.41859188E-01", true, -0.498748741, -0.435163427, -0.741859188)]
    [InlineData("#231+2.87536000E-04,+3.18131400E-03", true, 2.87536e-4, 3.181314e-3)]
    [InlineData("#231+9.90000000E+37,-9.90000000E+37", true, double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("+1.23456789E+00,+1.00000000E+00", true, 1.23456789, 1.0)]
    [InlineData("#10", true)]
    [InlineData("#231+2.8753600E-04,+3.18131400E-03", false)]
    public void Scpi_blocks_are_read_if_their_length_is_right(string reply, bool isSound, params double[] expected)
    {
        using Decoding decoding = new(Simulated.Profile("arduino-lines"));
        decoding.Output.Describe(null, ChannelNames.Unnamed(1), null);
        MemoryDecoder decoder = new(decoding.Output, new NumberFormat(Simulated.Profile("keysight-34461a").Yaml), [], "");

        Assert.Equal(isSound, decoder.Decode(Encoding.ASCII.GetBytes(reply)));
        Assert.Equal(expected, decoding.Finish().Values);
    }

    [Fact]
    public void A_scanner_s_sweeps_are_joined_across_replies_and_a_broken_one_is_a_gap()
    {
        using Decoding decoding = new(Simulated.Profile("arduino-lines"));
        decoding.Output.Describe(null, ChannelNames.Unnamed(2), null);
        MemoryDecoder decoder = new(decoding.Output, new NumberFormat(Simulated.Profile("keysight-34970a").Yaml), [101, 102], "C");

        decoder.Decode("+2.61950000E+01 C,000000000.017,101"u8);
        decoder.Decode("+2.70000000E+01 C,000000000.034,102,+2.62000000E+01 C,000000001.017,101"u8);
        decoder.Decode("+2.63000000E+01 C,000000002.017,101,+2.71000000E+01 C,000000002.034,102"u8);

        Assert.Equal([[26.195, 27], [26.3, 27.1]], decoding.Finish().Readings.Select(reading => reading.Scan));
        Assert.Equal(1, decoding.Capture.Lost);
    }

    private static Func<string, string?> Meter(string identity, params string[] payloads)
    {
        Queue<string> memory = new(payloads);
        return command => command.Split(' ')[0] switch
        {
            "*IDN?" => identity,
            "SYST:ERR?" => "+0,\"No error\"",
            "STAT:QUES:COND?" => "+0",
            "R?" => memory.TryDequeue(out string? payload) ? $"#3{payload.Length:D3}{payload}" : "#10",
            _ => null,
        };
    }
}
