using System.Text.Json;
using Instrument.Core.Yaml;

namespace Instrument.Metrology.Scales;

/// <summary>
/// Reads a <c>scale</c> key: <c>{gain, offset}</c>, <c>{polynomial, domain}</c>, <c>{table}</c>, a sensor or a calibration.
/// </summary>
public static class ScaleReader
{
    public static IReadOnlyCollection<string> Keys { get; } =
    [
        "gain", "offset", "polynomial", "domain", "table", "rtd", "r0", "a", "b", "c", "class",
        "thermocouple", "coldJunction", "beta", "r25", "steinhartHart", "calibration", "inverse", "input",
    ];

    /// <param name="scale">The key.</param>
    /// <param name="deviceUnit">What the device sends, if known. The key <c>input</c> says it otherwise.</param>
    public static Scaling Read(YamlValue scale, string? deviceUnit = null)
    {
        // The text holds the calibration itself, so that a recording does not depend on the file.
        YamlValue? calibration = scale.AllowKeys(Keys)["calibration"] is { IsMap: false } path
            ? YamlFile.Load(path.FullPath())
            : scale["calibration"];
        Scaling scaling = calibration is null ? ReadKind(scale) : SensorReader.Calibration(scale, calibration);
        IEnumerable<string> entries = scale.Entries().Where(entry => entry.Key != "input")
            .Select(entry => $"{entry.Key}: {OnOneLine(entry.Key == "calibration" ? calibration! : entry)}");
        scaling.Text = $"{{ {string.Join(", ", entries)} }}";
        string? input = scale["input"]?.Text() ?? deviceUnit;
        return scaling.ForInput(input) ?? throw scale.Error($"this scale takes readings in {scaling.InputUnit}, but they are in {input}.");
    }

    private static Scaling ReadKind(YamlValue scale)
    {
        if (scale["table"] is not null)
        {
            return ReadTable(scale.AllowKeys("table").Required("table"));
        }

        Scaling? sensor = scale["rtd"] is not null ? SensorReader.Platinum(scale)
            : scale["thermocouple"] is not null ? SensorReader.Couple(scale)
            : scale["beta"] is not null ? SensorReader.Beta(scale)
            : scale["steinhartHart"] is not null ? SensorReader.SteinhartHart(scale)
            : null;
        if (sensor is not null)
        {
            return sensor;
        }

        double[] coefficients = scale["polynomial"] is null ? ReadGain(scale) : ReadCoefficients(scale);
        return scale["domain"] switch
        {
            null => new PolynomialScaling(coefficients),
            var domain when domain.Items() is [var min, var max] && min.Number() < max.Number() =>
                new PolynomialScaling(coefficients, min.Number(), max.Number()),
            var domain => throw domain.Error("expected [lowest reading, highest reading]."),
        };
    }

    private static double[] ReadGain(YamlValue scale)
    {
        double gain = scale.AllowKeys("gain", "offset", "domain")["gain"]?.Number() ?? 1;
        return gain != 0
            ? [scale["offset"]?.Number() ?? 0, gain]
            : throw scale.Required("gain").Error("a gain of 0 would make every reading the same.");
    }

    private static double[] ReadCoefficients(YamlValue scale)
    {
        YamlValue list = scale.AllowKeys("polynomial", "domain").Required("polynomial");
        double[] coefficients = [.. list.Items().Select(item => item.Number())];
        return coefficients.Skip(1).Any(coefficient => coefficient != 0)
            ? coefficients
            : throw list.Error("give the constant and then at least one more coefficient, as [c0, c1, c2].");
    }

    private static TableScaling ReadTable(YamlValue table)
    {
        (double, double)[] points = [.. table.Items().Select(row => row.Items() is [var reading, var value]
            ? (reading.Number(), value.Number())
            : throw row.Error("expected [reading, value]."))];
        return TableScaling.AreUsable(points)
            ? new TableScaling(points)
            : throw table.Error("give at least two points, each at a different reading.");
    }

    private static string OnOneLine(YamlValue value)
    {
        if (value.IsMap)
        {
            return $"{{ {string.Join(", ", value.Entries().Select(entry => $"{entry.Key}: {OnOneLine(entry)}"))} }}";
        }

        if (value.IsList)
        {
            return $"[{string.Join(", ", value.Items().Select(OnOneLine))}]";
        }

        bool isPlain = value.Text().All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '+');
        return isPlain ? value.Text() : JsonSerializer.Serialize(value.Text());
    }
}
