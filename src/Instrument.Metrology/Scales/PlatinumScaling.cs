namespace Instrument.Metrology.Scales;

/// <summary>Ohms to degrees Celsius for a platinum thermometer: the Callendar-Van Dusen equation of IEC 60751, -200 to 850 °C.</summary>
internal sealed class PlatinumScaling(double r0) : Scaling($"{{ rtd: pt100, r0: {Exact(r0)} }}")
{
    private const double A = 3.9083e-3;
    private const double B = -5.775e-7;
    private const double C = -4.183e-12;

    // The standard's table is rounded to 0.01 Ω, which puts its end points just outside the exact limits.
    private static readonly double MinRatio = Ratio(-200.02);
    private static readonly double MaxRatio = Ratio(850.02);

    public override string Fingerprint => $"rtd {Exact(r0)}";

    public override string Unit => "°C";

    internal override IEnumerable<double> Landmarks => [r0 * Ratio(-200.01), r0 * Ratio(850.01)];

    public override double Convert(double reading)
    {
        double ratio = reading / r0;
        if (!(ratio >= MinRatio && ratio <= MaxRatio))
        {
            return double.NaN;
        }

        // Exact at and above 0 °C; below, the quartic term needs a few Newton steps.
        double celsius = 2 * (ratio - 1) / (A + Math.Sqrt((A * A) + (4 * B * (ratio - 1))));
        for (int step = 0; step < 4 && ratio < 1; step++)
        {
            celsius -= (Ratio(celsius) - ratio) / RatioSlope(celsius);
        }

        return celsius;
    }

    public override double Slope(double reading) => 1 / (r0 * RatioSlope(Convert(reading)));

    private static double Ratio(double t) => 1 + (A * t) + (B * t * t) + (t < 0 ? C * (t - 100) * t * t * t : 0);

    private static double RatioSlope(double t) => A + (2 * B * t) + (t < 0 ? C * ((4 * t) - 300) * t * t : 0);
}
