using MathNet.Numerics.Interpolation;

namespace Instrument.Metrology.Scales;

/// <summary>Straight lines between calibration points, and nothing beyond the first and last.</summary>
internal sealed class TableScaling : Scaling
{
    private readonly (double Reading, double Value)[] _points;
    private readonly LinearSpline _lines;

    public TableScaling((double Reading, double Value)[] points)
        : base($"{{ table: [{string.Join(", ", points.Select(point => $"[{Exact(point.Reading)}, {Exact(point.Value)}]"))}] }}")
    {
        _points = AreUsable(points)
            ? [.. points.Order()]
            : throw new ArgumentException("A table needs at least two points, each at a different reading.", nameof(points));
        _lines = LinearSpline.InterpolateSorted([.. Landmarks], [.. _points.Select(point => point.Value)]);
    }

    public override string Fingerprint =>
        $"table {string.Join(' ', _points.Select(point => $"({Exact(point.Reading)}, {Exact(point.Value)})"))}";

    internal override IEnumerable<double> Landmarks => _points.Select(point => point.Reading);

    public static bool AreUsable((double Reading, double Value)[] points) =>
        points.Length >= 2 && points.DistinctBy(point => point.Reading).Count() == points.Length;

    public override double Convert(double reading) => Covers(reading) ? _lines.Interpolate(reading) : double.NaN;

    public override double Slope(double reading) => Covers(reading) ? _lines.Differentiate(reading) : double.NaN;

    private bool Covers(double reading) => reading >= _points[0].Reading && reading <= _points[^1].Reading;
}
