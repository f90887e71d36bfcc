using Instrument.Statistics;

namespace Instrument.Metrology.Scales;

/// <summary>The coefficients of the Callendar-Van Dusen equation.</summary>
internal sealed record PlatinumCurve(double A, double B, double C)
{
    public static PlatinumCurve Standard { get; } = new(3.9083e-3, -5.775e-7, -4.183e-12);

    public double Ratio(double t) => 1 + (A * t) + (B * t * t) + (t < 0 ? C * (t - 100) * t * t * t : 0);

    public double Slope(double t) => A + (2 * B * t) + (t < 0 ? C * ((4 * t) - 300) * t * t : 0);
}

/// <summary>Ohms to degrees Celsius for a platinum thermometer: the Callendar-Van Dusen equation of IEC 60751, -200 to 850 °C.</summary>
internal sealed class PlatinumScaling(double r0, PlatinumCurve curve, string? grade) : Scaling($"{{ rtd: pt100, r0: {Exact(r0)} }}")
{
    // The standard's table is rounded to 0.01 Ω, which puts its end points just outside the exact limits.
    private readonly double _minRatio = curve.Ratio(-200.02);
    private readonly double _maxRatio = curve.Ratio(850.02);

    public override string Fingerprint =>
        $"rtd {Exact(r0)}" + (curve == PlatinumCurve.Standard ? "" : $" {Exact(curve.A)} {Exact(curve.B)} {Exact(curve.C)}");

    public override string Unit => "°C";

    internal override IEnumerable<double> Landmarks => [r0 * curve.Ratio(-200.01), r0 * curve.Ratio(850.01)];

    public override double Convert(double reading)
    {
        double ratio = reading / r0;
        if (!(ratio >= _minRatio && ratio <= _maxRatio))
        {
            return double.NaN;
        }

        // Exact at and above 0 °C; below, the quartic term needs a few Newton steps.
        double celsius = 2 * (ratio - 1) / (curve.A + Math.Sqrt((curve.A * curve.A) + (4 * curve.B * (ratio - 1))));
        for (int step = 0; step < 4 && ratio < 1; step++)
        {
            celsius -= (curve.Ratio(celsius) - ratio) / curve.Slope(celsius);
        }

        return celsius;
    }

    public override double Slope(double reading) => 1 / (r0 * curve.Slope(Convert(reading)));

    internal override IEnumerable<ScaleError> ErrorsAt(double reading, double value, string owner) =>
        grade is null ? [] : [ClassError($"class {grade}", Class.Constant + (Class.Growth * Math.Abs(value)), "IEC 60751", owner)];

    internal override IEnumerable<Flag> FlagsAt(double reading, double value, DateTimeOffset? time) =>
        grade is null ? [] : OutsideClass(value, Class.From, Class.To);

    // The ranges are those of wire-wound sensors.
    private (double Constant, double Growth, double From, double To) Class => grade switch
    {
        "AA" => (0.1, 0.0017, -50, 250),
        "A" => (0.15, 0.002, -100, 450),
        "B" => (0.3, 0.005, -196, 600),
        _ => (0.6, 0.01, -196, 600),
    };
}
