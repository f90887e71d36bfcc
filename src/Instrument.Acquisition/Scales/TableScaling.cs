using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Scales;

/// <summary>Straight lines between calibration points, and nothing beyond the first and last.</summary>
internal sealed class TableScaling(double[] readings, double[] values) : Scaling
{
    public override string Fingerprint => $"table {string.Join(' ', readings.Zip(values))}";

    public static TableScaling FromPoints(YamlValue table)
    {
        (double Reading, double Value)[] points = [.. table.Items()
            .Select(row => row.Items() is [var reading, var value] ? (reading.Number(), value.Number()) : throw row.Error("expected [reading, value]."))
            .Order()];
        return points.Length < 2 || points.DistinctBy(point => point.Reading).Count() < points.Length
            ? throw table.Error("give at least two points, each at a different reading.")
            : new TableScaling([.. points.Select(point => point.Reading)], [.. points.Select(point => point.Value)]);
    }

    public override double Convert(double reading) =>
        Segment(reading) is { } i ? values[i] + ((reading - readings[i]) * SegmentSlope(i)) : double.NaN;

    public override double Slope(double reading) => Segment(reading) is { } i ? SegmentSlope(i) : double.NaN;

    private double SegmentSlope(int i) => (values[i + 1] - values[i]) / (readings[i + 1] - readings[i]);

    private int? Segment(double reading)
    {
        int found = readings.AsSpan().BinarySearch(reading);
        return reading >= readings[0] && reading <= readings[^1] ? Math.Min(found >= 0 ? found : ~found - 1, readings.Length - 2) : null;
    }
}
