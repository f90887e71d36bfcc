using CsCheck;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Transports;

public class LanTests
{
    [Theory]
    [InlineData("TCPIP::dmm.lab::INSTR", PortKind.Vxi11, "dmm.lab", 0, "inst0")]
    [InlineData("tcpip0::10.0.0.5", PortKind.Vxi11, "10.0.0.5", 0, "inst0")]
    [InlineData("TCPIP::gw::gpib0,22::INSTR", PortKind.Vxi11, "gw", 0, "gpib0,22")]
    [InlineData("TCPIP::gw::usb0[2391::1031::SN::0]::INSTR", PortKind.Vxi11, "gw", 0, "usb0[2391::1031::SN::0]")]
    [InlineData("TCPIP::host,1024::INSTR", PortKind.Vxi11, "host", 1024, "inst0")]
    [InlineData("TCPIP::[fe80::1]::hislip0::INSTR", PortKind.HiSlip, "fe80::1", 4880, "hislip0")]
    [InlineData("TCPIP::host::hislip1,4881::instr", PortKind.HiSlip, "host", 4881, "hislip1")]
    [InlineData("TCPIP0::host::5025::SOCKET", PortKind.Tcp, "host", 5025, null)]
    [InlineData("USB0::0x2A8D::0x1102::MY1::0::INSTR", PortKind.Usb, "2a8d:1102", 0, "MY1")]
    [InlineData("USB::10893::4354::MY1::INSTR", PortKind.Usb, "2a8d:1102", 0, "MY1")]
    [InlineData("ASRL/dev/ttyUSB0::INSTR", PortKind.Serial, "/dev/ttyUSB0", 0, null)]
    [InlineData("mqtt://broker:1884/lab/oven", PortKind.Mqtt, "broker", 1884, "lab/oven")]
    public void An_address_is_taken_apart(string text, PortKind kind, string location, int number, string? part)
    {
        PortAddress address = PortAddress.Parse(text, "test");

        Assert.Equal((kind, location, number, part), (address.Kind, address.Location, address.Number, address.Part));
    }

    [Theory]
    [InlineData("GPIB0::22::INSTR")]
    [InlineData("TCPIP::host::SOCKET")]
    [InlineData("TCPIP::host,99999::INSTR")]
    [InlineData("USB::0xZZ::1::INSTR")]
    [InlineData("mqtt://broker/lab/#")]
    [InlineData("mqtt://me:secret@broker/lab")]
    public void A_wrong_address_is_wrong_input(string text) => Assert.Throws<InputException>(() => PortAddress.Parse(text, "--port"));

    [Theory]
    [InlineData(Vxi11Quirks.HugeSize)]
    [InlineData(Vxi11Quirks.LosesByte)]
    [InlineData(Vxi11Quirks.IgnoresSize)]
    [InlineData(Vxi11Quirks.SmallPieces)]
    [InlineData(null)]
    [Trait("Category", "Slow")]
    public async Task Long_replies_come_whole_over_vxi11_with_its_quirks_and_over_hislip(Vxi11Quirks? quirk)
    {
        IWire wire = quirk is { } quirks ? new Vxi11Wire(0, quirks) : new HiSlipWire(0);
        using Simulated meter = new(
            Simulated.Profile("keysight-34461a", "range=1000"), Simulated.Playing("ramp=1") with { Rate = 2000, Count = 400 }, wire: wire);
        using Capture capture = new(meter.Device with { Trace = false, Timeout = 60 });

        await capture.Until(() => capture.Count >= 400);

        Assert.Equal(Enumerable.Range(0, 400).Select(index => (double)index), capture.Values);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Hislip_goes_on_past_the_wrap_of_its_message_id(bool isOverlapped)
    {
        HiSlipWire wire = new(0) { IsOverlapped = isOverlapped };
        using Simulated meter = new(Simulated.Profile("scpi"), Simulated.Playing("ramp=1") with { Rate = 1e5 }, wire: wire);
        using Capture capture = new(meter.Device with { Interval = 0.002, Timeout = 60 });

        await capture.Until(() => capture.Count >= 140);

        Assert.Equal(Enumerable.Range(0, 140).Select(index => (double)index), capture.Values[..140]);
    }

    [Fact]
    public void A_portmapper_s_reply_without_its_last_bit_is_taken_and_a_wrong_device_is_named()
    {
        using Simulated meter = new(Simulated.Profile("scpi"), Simulated.Playing(), wire: new Vxi11Wire(0, Vxi11Quirks.NoLastBit));
        int portmapper = PortAddress.Parse(meter.Port, "test").Number;

        DeviceException error = Assert.Throws<DeviceException>(
            () => new Vxi11Port(PortAddress.Parse("TCPIP::127.0.0.1::other", "test"), default, portmapper));

        Assert.Contains("has no device 'other'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_call_has_the_bytes_of_the_standard() => Assert.Equal(
        "000003E80000000000000002000186A0000000020000000300000000000000000000000000000000000607AF000000010000000600000000",
        Convert.ToHexString(Rpc.FindVxi11(1000)));

    [Theory]
    [InlineData("TCPIP::127.0.0.1,{0}::INSTR")]
    [InlineData("TCPIP::127.0.0.1::hislip0,{0}::INSTR")]
    public async Task Damaged_replies_end_in_a_device_error_and_never_claim_memory(string form)
    {
        using TcpWire wire = new(0);
        PortAddress port = PortAddress.Parse(string.Format(null, form, new Uri(wire.Port).Port), "test");
        byte[] sound = Convert.FromHexString(port.Kind == PortKind.Vxi11
            ? "80000028000000010000000100000000000000000000000000000000000000000000000700000000FFFFFFFF"
                + "8000002800000002000000010000000000000000000000000000000000000000000000040000000431323334"
            : "48530700FFFFFF000000000000000002310A");
        Random random = new(1);
        for (int run = 0; run < 150; run++)
        {
            byte[] damaged = [.. sound.Select(value => random.Next(20) == 0 ? (byte)random.Next(256) : value)];
            Task serving = Task.Run(() => Serve(wire, damaged));
            long before = GC.GetAllocatedBytesForCurrentThread();

            Exception? error = Record.Exception(() =>
            {
                using IMessagePort client = port.Kind == PortKind.Vxi11 ? new Vxi11Port(port, default) : new HiSlipPort(port, default);
                client.Read(new byte[64], 60);
            });

            Assert.True(error is null or DeviceException, $"{error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 300_000);
            await serving;
        }
    }

    [Fact]
    public void A_real_mdns_reply_gives_its_services_and_damage_to_it_does_no_harm()
    {
        byte[] reply = Convert.FromHexString(string.Concat(File.ReadAllLines(Outside.DataFile("lxi-mdns-reply.hex"))));

        IReadOnlyList<AnnouncedService> services = DnsReply.Services(reply);

        Assert.Equal([80, 111, 4880, 5024, 5025], services.Select(service => service.Port).Distinct().Order());
        Gen.Select(Gen.Int[0, reply.Length - 1], Gen.Byte).Array[1, 30].ForSeeds(2000, changes =>
        {
            byte[] damaged = [.. reply];
            Array.ForEach(changes, change => damaged[change.Item1] = change.Item2);
            Assert.InRange(DnsReply.Services(damaged.AsSpan(0, Math.Max(changes[0].Item1, reply.Length / 2))).Count, 0, 30);
        });
    }

    // It answers the first bytes of one host, and hangs up.
    private static void Serve(TcpWire wire, byte[] reply)
    {
        byte[] heard = new byte[256];
        while (wire.Read(heard, 1) is not > 0)
        {
            // The host has not yet spoken.
        }

        wire.Write(reply, default);
        wire.Unplug();
    }
}
