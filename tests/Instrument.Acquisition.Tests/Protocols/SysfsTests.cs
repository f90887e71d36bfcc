using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Tests.Harness;

namespace Instrument.Acquisition.Tests.Protocols;

public sealed class SysfsTests : IDisposable
{
    private const string Converter = "sys/bus/iio/devices/iio:device3";

    private readonly FakeSysfs _root = new();

    [Fact]
    public async Task Iio_inputs_are_offset_and_scaled_into_base_units()
    {
        _root.Write(
            Converter,
            "name=ads1115 in_voltage10_raw=100 in_voltage2_raw=8000 in_voltage2_scale=0.125 in_voltage2_offset=-800 in_voltage_scale=2",
            "in_voltage0-voltage1_raw=-4 in_voltage-voltage_scale=0.5 in_temp_input=21500 in_temp_raw=7 in_count0_raw=5 "
                + "in_voltage2_label=bridge");
        using Capture capture = new(_root.Device("iio:ads1115"));

        await capture.Until(() => capture.Count > 0);

        Assert.Equal([5, 21.5, -0.002, 0.9, 0.2], capture.Readings[0].Scan);
        Assert.Equal("count0 counts,temp °C,voltage0-voltage1 V,bridge V,voltage10 V", Channels(capture));
    }

    [Fact]
    public async Task A_broken_hwmon_input_is_invalid_and_a_chip_that_goes_is_a_gap()
    {
        _root.Write("sys/class/hwmon/hwmon0", "name=other temp1_input=1");
        _root.Write("sys/class/hwmon/hwmon1",
            "name=ina in0_input=3300 power1_input=1500000 temp1_input=85000 temp1_fault=1 temp2_input= update_interval=150");
        using Capture capture = new(_root.Device("hwmon:ina"));
        await capture.Until(() => capture.All<DeviceInfo>().Any(info => info.Interval >= 0.15));

        Directory.Move(_root["sys/class/hwmon/hwmon1"], _root["gone"]);

        await capture.State(DeviceState.Disconnected);
        Assert.Equal([3.3, 1.5, double.NaN, double.NaN], capture.Readings[0].Scan);
        Assert.Equal("in0 V,power1 W,temp1 °C,temp2 °C", Channels(capture));
    }

    [Fact]
    public async Task A_buffer_s_scans_are_unpacked_and_its_stamps_show_those_that_were_dropped()
    {
        _root.Write(Converter, "name=adc in_voltage_scale=1000 sampling_frequency=1");
        _root.Write($"{Converter}/buffer", "enable=0 length=2");
        _root.Write(
            $"{Converter}/scan_elements",
            "in_voltage0_en=0 in_voltage0_index=0 in_voltage0_type=le:s12/16>>4 in_voltage1_en=0 in_voltage1_index=1 "
                + "in_voltage1_type=be:u10/16>>0",
            "in_timestamp_en=0 in_timestamp_index=2 in_timestamp_type=le:s64/64>>0");
        using Simulators.Wires.PtyWire node = new(_root["dev/iio:device3"]);
        using Capture capture = new(_root.Device("iio:adc", "buffered=true", "rate=100"));
        await capture.Until(() => File.ReadAllText(_root[$"{Converter}/buffer/enable"]) == "1\n");

        foreach (long slot in new long[] { 0, 1, 2, 3, 4, 5, 8, 9 })
        {
            byte[] stamp = BitConverter.GetBytes(1_800_000_000_000_000_000 + (slot * 10_000_000));
            node.Write([0xF0, (byte)(slot == 9 ? 0x7F : 0xFF), 0xFE, 0x01, 0, 0, 0, 0, .. stamp], default);
        }

        await capture.Until(() => capture.Count == 8);
        capture.Dispose();
        Assert.Equal([-1, 513], capture.Readings[0].Scan);
        Assert.Equal((2, 1), (capture.Lost, capture.Overloads));
        Assert.Equal(0.01, capture.All<SamplingStatistics>()[^1].Interval, 12);
        Assert.Equal(
            "0\n100\n", File.ReadAllText(_root[$"{Converter}/buffer/enable"]) + File.ReadAllText(_root[$"{Converter}/sampling_frequency"]));
    }

    [Fact]
    public async Task Two_chips_of_one_name_must_be_told_apart()
    {
        _root.Write("sys/class/hwmon/hwmon0", "name=lm75 temp1_input=1000");
        _root.Write("sys/class/hwmon/hwmon1", "name=lm75 temp1_input=2000");
        using Capture either = new(_root.Device("hwmon:lm75"));
        using Capture second = new(_root.Device("hwmon:hwmon1"));

        await second.Until(() => second.Count > 0);

        Assert.EndsWith("hwmon0, hwmon1.", (await either.State(DeviceState.Disconnected)).Message, StringComparison.Ordinal);
        Assert.Equal(2, second.Values[0]);
    }

    public void Dispose() => _root.Dispose();

    private static string Channels(Capture capture) =>
        string.Join(',', capture.All<DeviceInfo>()[0].Channels.Select(channel => $"{channel.Name} {channel.Unit}"));
}
