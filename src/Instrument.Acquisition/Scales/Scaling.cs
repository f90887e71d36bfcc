using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Scales;

/// <summary>Turns a device's readings into the measured quantity.</summary>
internal abstract class Scaling
{
    public static readonly IReadOnlyCollection<string> Keys = ["gain", "offset", "polynomial", "domain", "table", "rtd", "r0"];

    /// <summary>Equal for two scalings exactly if they compute the same.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>The unit of the result, where the scale implies one.</summary>
    public virtual string? Unit => null;

    /// <summary>Reads <c>{gain, offset}</c>, <c>{polynomial, domain}</c>, <c>{table}</c> or <c>{rtd, r0}</c>.</summary>
    public static Scaling Read(YamlValue scale)
    {
        scale.AllowKeys(Keys);
        return scale["table"] is not null ? TableScaling.FromPoints(scale.AllowKeys("table").Required("table"))
            : scale["rtd"] is not null ? PlatinumScaling.FromSensor(scale.AllowKeys("rtd", "r0"))
            : scale["polynomial"] is not null ? PolynomialScaling.FromCoefficients(scale.AllowKeys("polynomial", "domain"))
            : PolynomialScaling.FromGain(scale.AllowKeys("gain", "offset", "domain"));
    }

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
}
