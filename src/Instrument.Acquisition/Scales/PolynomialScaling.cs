using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Scales;

/// <summary>c0 + c1 x + c2 x² + ...; gain and offset are the first degree.</summary>
internal sealed class PolynomialScaling(double[] coefficients, (double Least, double Most) domain) : Scaling
{
    public override string Fingerprint => $"polynomial {string.Join(' ', coefficients)} on {domain}";

    public static PolynomialScaling FromGain(YamlValue scale)
    {
        double gain = scale["gain"]?.Number() ?? 1;
        return gain == 0
            ? throw scale.Required("gain").Error("a gain of 0 would make every reading the same.")
            : new PolynomialScaling([scale["offset"]?.Number() ?? 0, gain], ReadDomain(scale["domain"]));
    }

    public static PolynomialScaling FromCoefficients(YamlValue scale)
    {
        double[] coefficients = [.. scale.Required("polynomial").Items().Select(item => item.Number())];
        return coefficients.Skip(1).Any(coefficient => coefficient != 0)
            ? new PolynomialScaling(coefficients, ReadDomain(scale["domain"]))
            : throw scale.Required("polynomial").Error("give the constant and then at least one more coefficient, as [c0, c1, c2].");
    }

    public override double Convert(double reading)
    {
        double sum = 0;
        for (int power = coefficients.Length - 1; power >= 0; power--)
        {
            sum = (sum * reading) + coefficients[power];
        }

        return Covers(reading) ? sum : double.NaN;
    }

    public override double Slope(double reading)
    {
        double sum = 0;
        for (int power = coefficients.Length - 1; power >= 1; power--)
        {
            sum = (sum * reading) + (power * coefficients[power]);
        }

        return Covers(reading) ? sum : double.NaN;
    }

    private static (double, double) ReadDomain(YamlValue? domain) => domain is null ? (double.MinValue, double.MaxValue)
        : domain.Items() is [var least, var most] && least.Number() < most.Number() ? (least.Number(), most.Number())
        : throw domain.Error("expected [lowest reading, highest reading].");

    private bool Covers(double reading) => reading >= domain.Least && reading <= domain.Most;
}
