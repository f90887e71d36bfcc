using System.Globalization;

namespace Instrument.Metrology.Scales;

/// <summary>Turns a device's readings into the measured quantity.</summary>
public abstract class Scaling
{
    private protected Scaling(string text) => Text = text;

    /// <summary>Equal for two scalings exactly if they compute the same. Recordings hold it.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>The unit of the result, where the scale implies one.</summary>
    public virtual string? Unit => null;

    /// <summary>As the <c>scale</c> key of a stand file, on one line.</summary>
    public string Text { get; internal set; }

    /// <summary>The readings at which the scale begins, bends or ends.</summary>
    internal abstract IEnumerable<double> Landmarks { get; }

    public static Scaling Linear(double gain, double offset = 0) => Polynomial(offset, gain);

    /// <summary>c0 + c1 x + c2 x² and so on.</summary>
    public static Scaling Polynomial(params double[] coefficients) => new PolynomialScaling([.. coefficients]);

    /// <summary>Straight lines between points, and nothing beyond the first and last.</summary>
    public static Scaling Table(params (double Reading, double Value)[] points) => new TableScaling(points);

    /// <summary>Ohms to degrees Celsius by IEC 60751, for a sensor of this resistance at 0 °C.</summary>
    public static Scaling Platinum(double r0 = 100) => new PlatinumScaling(r0);

    /// <summary>NaN outside the scale's domain.</summary>
    public abstract double Convert(double reading);

    /// <summary>The derivative at an unscaled reading, which carries its uncertainty through the scale.</summary>
    public abstract double Slope(double reading);

    /// <summary>Scales a device's readings into the buffer. One outside the domain is an overload of the sensor, +∞.</summary>
    public Span<double> Apply(ReadOnlySpan<double> readings, Span<double> buffer)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            double value = double.IsFinite(readings[i]) ? Convert(readings[i]) : readings[i];
            buffer[i] = double.IsFinite(value) || double.IsNaN(readings[i]) ? value : double.PositiveInfinity;
        }

        return buffer[..readings.Length];
    }

    private protected static string Exact(double number) => number.ToString(CultureInfo.InvariantCulture);
}
