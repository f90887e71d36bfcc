using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Faults;

/// <summary>The fault matrix of IIO and hwmon, which have files in place of a wire. The signal is a ramp of whole volts.</summary>
public sealed class BoardFaultTests : IDisposable
{
    private const string Converter = "sys/bus/iio/devices/iio:device0";
    private const int StruckAt = 10;

    private readonly FakeSysfs _root = new();

    [Theory]
    [InlineData("hwmon", "in0_input=")]
    [InlineData("hwmon", "in0_input=12ab")]
    [InlineData("hwmon", "in0_input=nan")]
    [InlineData("hwmon", "in0_fault=1")]
    [InlineData("hwmon", "unplug")]
    [InlineData("iio", "in_voltage0_raw=")]
    [InlineData("iio", "in_voltage0_raw=1e999")]
    [InlineData("iio", "in_voltage0_scale=")]
    [InlineData("iio", "in_voltage0_offset=x")]
    [InlineData("iio", "unplug")]
    [Trait("Category", "Slow")]
    public async Task A_polled_input_gives_the_values_that_it_had_and_a_gap_for_its_fault(string kind, string fault)
    {
        string folder = kind == "iio" ? Converter : "sys/class/hwmon/hwmon0";
        void Show(int volts) => _root.Write(folder, kind == "iio"
            ? $"in_voltage0_raw={2 * volts} in_voltage0_scale=500 in_voltage0_offset=0 name=chip"
            : $"in0_input={volts}000 in0_fault=0 name=chip");
        Show(1);
        using Capture capture = new(_root.Device($"{kind}:chip") with { Interval = 0.01 });
        await capture.Until(() => capture.Count > 0);

        if (fault == "unplug")
        {
            Directory.Move(_root[folder], _root["away"]);
            folder += "1";
        }
        else
        {
            _root.Write(folder, fault);
        }

        await capture.Until(() => capture.All<StateChange>().Any(change => change.State > DeviceState.Running));
        Show(2);
        await capture.Until(() => capture.Values.Contains(2));

        (long Slot, double[] Scan)[] readings = capture.Readings;
        Assert.Equal([1, 2], readings.Select(reading => reading.Scan[0]).Distinct());
        Assert.True(readings.First(reading => reading.Scan[0] == 2).Slot > readings.Last(reading => reading.Scan[0] == 1).Slot + 1);
    }

    [Theory]
    [InlineData("split")]
    [InlineData("overflow")]
    [InlineData("clock set back")]
    [InlineData("clock set on")]
    [InlineData("silence")]
    [InlineData("unplug")]
    [Trait("Category", "Slow")]
    public async Task A_buffer_s_scans_are_those_sent_in_order_or_a_counted_gap(string fault)
    {
        _root.Write(Converter, "name=chip in_voltage_scale=1000");
        _root.Write($"{Converter}/buffer", "enable=0 length=2");
        _root.Write($"{Converter}/scan_elements", "in_voltage0_en=0 in_voltage0_index=0 in_voltage0_type=le:s64/64>>0",
            "in_timestamp_en=0 in_timestamp_index=1 in_timestamp_type=le:s64/64>>0");
        using PtyWire node = new(_root["dev/iio:device0"]);
        using Capture capture = new(_root.Device("iio:chip", "buffered=true") with { Timeout = fault == "silence" ? 0.3 : 60 });
        long next = 0;
        long clock = 1_800_000_000_000_000_000;

        // As in the kernel, only a buffer that is switched on takes scans.
        Task SendUntil(Func<bool> isDone) => capture.Until(() =>
        {
            if (File.ReadAllText(_root[$"{Converter}/buffer/enable"]) == "1\n" && node.Read([], 0) is not null)
            {
                byte[] scan = [.. BitConverter.GetBytes(next), .. BitConverter.GetBytes(clock + (next++ * 20_000_000))];
                Array.ForEach([.. scan.Chunk(fault == "split" ? 3 : 16)], piece => node.Write(piece, default));
            }

            return isDone();
        });

        await SendUntil(() => capture.Count >= StruckAt);
        next += fault == "overflow" ? 3 : 0;
        clock += fault == "clock set back" ? -3_600_000_000_000 : fault == "clock set on" ? 3_600_000_000_000 : 0;
        if (fault is "silence" or "unplug")
        {
            await Interrupt(capture, fault == "unplug" ? node : null);
        }

        long resumedAt = next;
        await SendUntil(() => capture.Values[^1] > resumedAt + 5);

        (long Slot, double[] Scan)[] readings = capture.Readings;
        Gap[] gaps = capture.All<Gap>();
        Assert.All(readings.Zip(readings.Skip(1)), step => Assert.True(
            step.Second.Scan[0] - step.First.Scan[0] == step.Second.Slot - step.First.Slot
            || (step.Second.Scan[0] > step.First.Scan[0] && gaps.Any(gap => gap.IsEstimate && gap.FirstSlot == step.First.Slot + 1)),
            $"{step.Second.Scan[0]} follows {step.First.Scan[0]}, {step.Second.Slot - step.First.Slot} slots later"));
        Assert.InRange(capture.Lost, fault switch { "overflow" => 3, "silence" or "unplug" => 1, _ => 0 }, 10_000);
    }

    public void Dispose() => _root.Dispose();

    private static async Task Interrupt(Capture capture, PtyWire? unplugged)
    {
        int before = capture.All<StateChange>().Length;
        unplugged?.Unplug();
        await capture.Until(() => capture.All<StateChange>().Length > before);
        unplugged?.Plug();
    }
}
