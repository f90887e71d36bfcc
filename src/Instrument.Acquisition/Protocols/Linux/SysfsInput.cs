using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Core.Units;

namespace Instrument.Acquisition.Protocols.Linux;

/// <summary>One input of an IIO or hwmon device, and how its number becomes a reading.</summary>
/// <param name="Key">Its name in the kernel, such as <c>voltage0</c> or <c>temp1</c>.</param>
/// <param name="Channel">Its label, if it has one, and its unit.</param>
/// <param name="File">The attribute that holds its number.</param>
/// <param name="Exponent">The power of ten from the kernel's unit to the channel's.</param>
internal sealed partial record SysfsInput(string Key, DeviceChannel Channel, string File, int Exponent)
{
    // From the kernel's Documentation/ABI/testing/sysfs-bus-iio and Documentation/hwmon/sysfs-interface.rst.
    private static readonly Dictionary<string, (string Unit, int Exponent)> IioUnits = new()
    {
        ["voltage"] = ("V", -3),
        ["altvoltage"] = ("V", -3),
        ["current"] = ("A", -3),
        ["power"] = ("W", -3),
        ["temp"] = ("°C", -3),
        ["humidityrelative"] = ("%", -3),
        ["pressure"] = ("kPa", 0),
        ["capacitance"] = ("F", -9),
        ["resistance"] = ("Ω", 0),
        ["accel"] = ("m/s²", 0),
        ["anglvel"] = ("rad/s", 0),
        ["magn"] = ("T", -4),
        ["illuminance"] = ("lx", 0),
    };

    private static readonly Dictionary<string, (string Unit, int Exponent)> HwmonUnits = new()
    {
        ["in"] = ("V", -3),
        ["temp"] = ("°C", -3),
        ["curr"] = ("A", -3),
        ["power"] = ("W", -6),
        ["energy"] = ("J", -6),
        ["humidity"] = ("%", -3),
        ["fan"] = ("rpm", 0),
    };

    public string? ScaleFile { get; init; }

    public string? OffsetFile { get; init; }

    /// <summary>An attribute that is 1 while the sensor is broken, though it still gives a number.</summary>
    public string? FaultFile { get; init; }

    public static IEnumerable<SysfsInput> OfHwmon(Sysfs device) =>
        from match in device.Files().Select(name => HwmonFile().Match(name))
        where match.Success
        let key = match.Groups["key"].Value
        let unit = HwmonUnits.GetValueOrDefault(match.Groups["type"].Value, ("", 0))
        select new SysfsInput(key, new DeviceChannel(Label(device, $"{key}_label") ?? key, unit.Item1), match.Value, unit.Item2)
        {
            FaultFile = device.Has($"{key}_fault") ? $"{key}_fault" : null,
        };

    /// <summary>Where an input has both files, the one that the kernel has scaled counts.</summary>
    public static IEnumerable<SysfsInput> OfIio(Sysfs device) => device.Files().Select(name => IioFile().Match(name))
        .Where(match => match.Success)
        .DistinctBy(match => match.Groups["key"].Value)
        .Select(match => OfIio(device, match.Groups["key"].Value, match.Value));

    public static SysfsInput OfIio(Sysfs device, string key, string file)
    {
        bool isScaled = file.EndsWith("_input", StringComparison.Ordinal);
        string type = string.Concat(key.TakeWhile(char.IsAsciiLetter));
        string? scale = isScaled ? null : Attribute(device, key, type, "scale");
        (string unit, int exponent) = isScaled || scale is not null ? IioUnits.GetValueOrDefault(type, ("", 0)) : ("counts", 0);
        return new SysfsInput(key, new DeviceChannel(Label(device, $"in_{key}_label") ?? key, unit), file, exponent)
        {
            ScaleFile = scale,
            OffsetFile = isScaled ? null : Attribute(device, key, type, "offset"),
        };
    }

    /// <summary>The scale and offset as they are now; NaN if they cannot be read.</summary>
    public (double Scale, double Offset) Conversion(Sysfs device) =>
        (ScaleFile is null ? 1 : device.Value(ScaleFile) ?? double.NaN, OffsetFile is null ? 0 : device.Value(OffsetFile) ?? double.NaN);

    public double Convert(double raw, (double Scale, double Offset) by) => UnitTable.Scale((raw + by.Offset) * by.Scale, Exponent);

    private static string? Label(Sysfs device, string file) =>
        device.Has(file) && device.Text(file) is { Length: > 0 } label ? label : null;

    // The input's own attribute comes first, then the one that its kind shares.
    private static string? Attribute(Sysfs device, string key, string type, string name)
    {
        string shared = key.Contains('-', StringComparison.Ordinal) ? $"{type}-{type}" : type;
        return Array.Find([$"in_{key}_{name}", $"in_{shared}_{name}", $"in_{type}_{name}", $"in_{name}", name], device.Has);
    }

    [GeneratedRegex("^(?<key>(?<type>[a-z]+)[0-9]+)_input$")]
    private static partial Regex HwmonFile();

    [GeneratedRegex("^in_(?<key>[a-z0-9_-]+?)(?<!_mean|_peak|_trough)_(input|raw)$")]
    private static partial Regex IioFile();
}
