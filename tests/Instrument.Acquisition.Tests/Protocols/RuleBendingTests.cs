using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Instrument.Simulators.Wires;
using Serilog.Core;

namespace Instrument.Acquisition.Tests.Protocols;

public class RuleBendingTests
{
    private const string TwoRegisters = """
        protocol: modbus
        address: 1
        registers:
          - { name: a, function: 3, address: 0, type: int16 }
          - { name: b, function: 3, address: 10, type: int16 }
        """;

    [Theory]
    [InlineData("ignores")]
    [InlineData("zero")]
    [InlineData("previous")]
    [Trait("Category", "Slow")]
    public async Task A_modbus_unit_with_a_habit_is_read_rightly_or_refused_by_name(string habit)
    {
        using TcpWire wire = new(0);
        using Capture capture = new(
            new DeviceDefinition("unit", new Profile("my", "my.yaml", TwoRegisters, []), wire.Port) { Timeout = 0.3 });
        byte[] asked = new byte[12];
        while (capture.Count < 3 && !capture.All<StateChange>().Any(change => change.NeedsUser))
        {
            if (wire.Read(asked, 0.02) == 12 && (habit != "ignores" || asked[11] == 1))
            {
                byte number = (byte)(habit switch { "zero" => 0, "previous" => asked[1] - 1, _ => asked[1] });
                byte[] registers = [.. Enumerable.Repeat<byte[]>([0, (byte)(asked[9] + 5)], asked[11]).SelectMany(word => word)];
                wire.Write([0, number, 0, 0, 0, (byte)(3 + registers.Length), 1, 3, (byte)registers.Length, .. registers], default);
            }
        }

        Assert.All(capture.Readings, reading => Assert.Equal([5, 15], reading.Scan));
        Assert.Equal(habit == "previous", capture.Count == 0);
        Assert.Equal(habit != "ignores", capture.Log.Contains("transaction number", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sum8", "little")]
    [InlineData("xor8", "big")]
    [InlineData("crc8", "CDAB")]
    [InlineData("crc8-maxim", "BADC")]
    [InlineData("crc16-ccitt-false", "little")]
    [InlineData("crc16-xmodem", "big")]
    [InlineData("crc16-modbus", "big")]
    [InlineData(null, "CDAB")]
    [Trait("Category", "Slow")]
    public async Task A_user_s_frames_and_registers_can_be_simulated(string? checksum, string order)
    {
        string text = checksum is null
            ? $"protocol: modbus\naddress: 3\nregisters: [{{ function: 4, address: 6, type: float32, order: {order} }}, {{ function: 3, "
                + "address: 1, type: int16, gain: 0.5 }]"
            : $"protocol: frames\nsync: [0xAA]\norder: {order}\nchecksum: {checksum}\n"
                + "fields: [{ role: counter, type: uint8 }, { type: float32 }, { role: skip, type: uint8 }, { type: int32, gain: 0.5, "
                + "offset: 1 }]";
        using Simulated simulated = new(
            new Profile("my", "my.yaml", text, []), Simulated.Playing("mean=1.25", "mean=-70.5"), overTcp: true);
        using Capture capture = new(simulated.Device);

        await capture.Until(() => capture.Count >= 3);

        Assert.All(capture.Readings, reading => Assert.Equal([1.25, -70.5], reading.Scan));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_port_that_stays_open_but_dead_is_opened_again()
    {
        using TempFolder folder = new();
        using Simulated before = new(Simulated.Profile("arduino-lines"), Simulated.Playing("mean=1") with { Count = 30 });
        using Simulated after = new(Simulated.Profile("arduino-lines"), Simulated.Playing("mean=2"));
        File.CreateSymbolicLink(folder["port"], before.Port);
        using Capture capture = new(before.Device with { Port = folder["port"], Timeout = 0.5 });
        await capture.Until(() => capture.Count > 20);

        File.Delete(folder["port"]);
        File.CreateSymbolicLink(folder["port"], after.Port);

        await capture.Until(() => capture.Values[^1] == 2);
        Assert.True(capture.Lost > 0);
    }

    [Theory]
    [InlineData(0, 2, 3)]
    [InlineData(1, 1, 3)]
    [InlineData(1, 2, 0.15)]
    [InlineData(8, 2, 3)]
    public void A_dead_device_holds_a_shared_bus_only_briefly_at_most_attempts(int silentAttempts, int users, double expected)
    {
        using TcpWire wire = new(0);
        using Decoding decoding = new(Simulated.Profile("arduino-lines"));
        Buses buses = new(new PortFinder());
        DeviceSettings device = new DeviceDefinition("unit", Simulated.Profile("hp-3478a"), wire.Port).Settings;
        DeviceContext[] contexts =
        [
            .. Enumerable.Range(0, users).Select(_ =>
                new DeviceContext(device, new StandClock(TimeProvider.System), buses, Logger.None, decoding.Output,
                    default) { SilentAttempts = silentAttempts }),
        ];

        Array.ForEach(contexts, context => context.Connect(isShared: true));

        Assert.Equal(expected, contexts[^1].ReplyTimeout);
        Array.ForEach(contexts, context => context.Close());
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task An_ar488_that_is_deaf_at_first_is_asked_again_and_never_told_to_save()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using PtyWire wire = new(folder["port"]);
        using Capture capture = new(
            new DeviceDefinition("dmm", Simulated.Profile("keysight-34401a"), wire.Port) { Address = 5, Timeout = 1.5 });
        byte[] buffer = new byte[256];
        string heard = "";

        await capture.Until(() =>
        {
            string text = System.Text.Encoding.ASCII.GetString(buffer, 0, wire.Read(buffer, 0) ?? 0);
            wire.Write(heard.Length > 0 && text.Contains("++ver", StringComparison.Ordinal) ? "AR488 GPIB controller\r\n"u8 : [], default);
            return (heard += text).Contains("*IDN?", StringComparison.Ordinal);
        });

        Assert.DoesNotContain("++savecfg", heard, StringComparison.Ordinal);
        Assert.Contains("++clr", heard, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_instrument_that_holds_a_dead_socket_is_released()
    {
        using TcpWire release = new(0);
        ConcurrentBag<bool> knocks = [];
        using Scripted meter = new("", command => knocks.IsEmpty ? null : command == "*IDN?" ? "ACME,M1,1,1" : "1.5");
        string text = $"protocol: scpi\nquery: READ?\nreleasePort: {new Uri(release.Port).Port}";
        using Capture capture = meter.Watch(new Profile("my", "my.yaml", text, []), timeout: 0.3);

        await capture.Until(() => release.Read([], 0) is not null);
        knocks.Add(true);

        await capture.Until(() => capture.Count > 0);
        Assert.Equal(1.5, capture.Values[0]);
    }
}
