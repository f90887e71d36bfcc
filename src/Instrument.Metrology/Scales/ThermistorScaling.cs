namespace Instrument.Metrology.Scales;

/// <summary>
/// Ohms to degrees Celsius by Steinhart and Hart's equation, 1/T = A + B ln R + C (ln R)³. With C = 0 it is the beta equation.
/// </summary>
internal sealed class ThermistorScaling(double a, double b, double c)
    : Scaling($"{{ steinhartHart: [{Exact(a)}, {Exact(b)}, {Exact(c)}] }}")
{
    private const double Ice = 273.15;

    // An open or shorted sensor must not pass for a temperature.
    private const double Coldest = -100;
    private const double Hottest = 350;

    public override string Fingerprint => $"thermistor {Exact(a)} {Exact(b)} {Exact(c)}";

    public override string Unit => "°C";

    public override string InputUnit => "Ω";

    internal override IEnumerable<double> Landmarks => [];

    public static ThermistorScaling FromBeta(double beta, double r25) => new((1 / (Ice + 25)) - (Math.Log(r25) / beta), 1 / beta, 0);

    public override double Convert(double reading)
    {
        double log = Math.Log(reading);
        return (1 / (a + (b * log) + (c * log * log * log))) - Ice is >= Coldest and <= Hottest and var celsius ? celsius : double.NaN;
    }

    public override double Slope(double reading) =>
        -Math.Pow(Convert(reading) + Ice, 2) * (b + (3 * c * Math.Pow(Math.Log(reading), 2))) / reading;
}
