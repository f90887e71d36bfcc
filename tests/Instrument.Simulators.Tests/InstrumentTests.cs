using System.Text;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Instruments;

namespace Instrument.Simulators.Tests;

/// <summary>The simulators against the exchanges that the makers' documents print.</summary>
public class InstrumentTests
{
    [Theory]
    [InlineData("keysight-34401a", 1.23456789, "SYST:REM\nREAD?\n", "+1.23456789E+00\r\n")]
    [InlineData("keysight-34401a", 1, "READ?\nFOO\nSYST:ERR?\nSYST:ERR?\n",
        "+550,\"Command not allowed in local\"\r\n-113,\"Undefined header\"\r\n")]
    [InlineData("keysight-34401a", 12.1, "SYST:REM\nVOLT:DC:RANG 10\nREAD?\n", "+9.90000000E+37\r\n")]
    [InlineData("keysight-34461a", 1, "R?\nSAMP:SOUR TIM\nSYST:ERR?\n", "#10\n-113,\"Undefined header\"\n")]
    [InlineData("keithley-2000", 1.23456789, ":FORM:ELEM READ,UNIT\r:READ?\r", "+1.23456789E+00VDC\r")]
    [InlineData("fluke-45", 1.2345, "MEAS1?\r\nFOO\r", "MEAS1?\r\n+1.2345E+0\r\n=>\r\nFOO\r\n?>\r\n")]
    [InlineData("fluke-8808a", 1, "\u0003", "\r\n=>\r\n")]
    [InlineData("mt-sics", 100, "I4\r\nSI\r\nSI\r\nX\r\n", "I4 A \"0123456789\"\r\nS D    100.000 g\r\nS S    100.000 g\r\nES\r\n")]
    [InlineData("and-balance", -183.69, "Q\r\n", "US,-0183.690  g\r\n")]
    [InlineData("and-balance", 1e4, "Q\r\n", "OL,+9999999E+19\r\n")]
    [InlineData("dataq", 1, "info 9\r", "info 9 60000000\r")]
    public void Text_instruments_answer_as_documented(string model, double value, string sent, string expected) =>
        Assert.Equal(expected, Encoding.Latin1.GetString(new TestRig(model, [value]).Exchange(Encoding.Latin1.GetBytes(sent))));

    [Fact]
    public void A_gpib_instrument_talks_only_when_the_adapter_reads_its_address()
    {
        TestRig host = new("hp-3478a", [1.23456], "address: 23");

        Assert.Empty(host.Exchange("++read_tmo_ms 1\n++auto 0\n++addr 22\n++read eoi\n++addr 23\nF1R0N5T1\n"u8));
        Assert.Equal("+1.23456E+0\r\n"u8, host.Exchange("++read eoi\n"u8));
    }

    [Theory]
    [InlineData(false, "01040000000271CB", "01040413880FA07AA2")]
    [InlineData(false, "01040000000271CC", "")]
    [InlineData(false, "010400080001B008", "018402C2C1")]
    [InlineData(true, "000100000006010400000002", "00010000000701040413880FA0")]
    [InlineData(true, "000100000006020400000002", "")]
    public void The_modbus_module_answers_the_published_frames(bool isTcp, string request, string reply) =>
        Assert.Equal(
            reply, Convert.ToHexString(new TestRig("waveshare-8ch", [5, 4], "address: 1", isTcp).Exchange(Convert.FromHexString(request))));

    [Fact]
    public void The_modbus_module_sends_a_missing_reading_as_a_failure_and_not_as_zero() => Assert.Equal(
        "000100000003018404",
        Convert.ToHexString(
            new TestRig("waveshare-8ch", [5, double.NaN], "address: 1", isTcp: true)
                .Exchange(Convert.FromHexString("000100000006010400000002"))));

    [Fact]
    public void Streaming_instruments_send_the_documented_bytes()
    {
        Assert.Equal("105000;000:0\r\n"u8, new TestRig("ut61e", [5]).Sample(1));

        TestRig dataq = new("dataq", [5, -5]);
        dataq.Exchange("slist 0 0\rslist 1 1\rstart 0\r"u8);
        Assert.StartsWith("004000C0", Convert.ToHexString(dataq.Sample(4)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_full_memory_loses_its_oldest_readings_and_sets_only_a_status_bit()
    {
        TestRig host = new("keysight-34461a", [1]);
        host.Sample(10_001);

        Assert.Equal("+10000\n+16384\n+0,\"No error\"\n"u8, host.Exchange("DATA:POIN?\nSTAT:QUES:COND?\nSYST:ERR?\n"u8));
    }

    [Fact]
    public void A_fault_strikes_at_its_readings_or_times()
    {
        Fault fault = Fault.Parse("overload,at=1s,for=2,every=5", "test", [FaultKind.Overload]);

        Assert.Equal([10, 11, 15, 16], Enumerable.Range(0, 20).Where(reading => fault.Covers(reading, interval: 0.1)));
        Assert.Contains("cannot play the fault 'late'",
            Assert.Throws<InputException>(() => Fault.Parse("late", "test", [FaultKind.Flip])).Message, StringComparison.Ordinal);
    }

    private sealed class TestRig : ISimulatorHost
    {
        private readonly List<byte> _sent = [];
        private readonly SimulatedInstrument _instrument;
        private readonly double[] _values;

        public TestRig(string model, double[] values, string more = "", bool isTcp = false)
        {
            string protocol = model == "waveshare-8ch" ? "modbus" : "scpi";
            _values = values;
            _instrument = InstrumentCatalog.Create(
                YamlFile.Parse($"protocol: {protocol}\nmodel: 2108\nsimulator: {{ model: {model} }}\n{more}", "test"),
                new SimulatorOptions(), isTcp);
            _instrument.Install(this);
            _instrument.PowerOn();
        }

        public byte[] Exchange(ReadOnlySpan<byte> bytes)
        {
            _sent.Clear();
            _instrument.Receive(bytes);
            return [.. _sent];
        }

        public byte[] Sample(int count)
        {
            _sent.Clear();
            for (int i = 0; i < count; i++)
            {
                _instrument.Sample();
            }

            return [.. _sent];
        }

        public Reading? Take() => new Reading(_values, 0, 0, null);

        public void AwaitConversion(double seconds)
        {
        }

        public void Send(ReadOnlySpan<byte> bytes, int readings = 0) => _sent.AddRange(bytes);
    }
}
