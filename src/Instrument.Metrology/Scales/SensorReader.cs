using Instrument.Core.Yaml;
using Instrument.Metrology.Text;

namespace Instrument.Metrology.Scales;

/// <summary>Reads the scales that name a sensor or a calibration.</summary>
internal static class SensorReader
{
    public static Scaling Platinum(YamlValue scale)
    {
        double nominal = scale.AllowKeys("rtd", "r0", "a", "b", "c", "class").Required("rtd").Choice("pt100", "pt1000") == "pt100"
            ? 100
            : 1000;
        PlatinumCurve standard = PlatinumCurve.Standard;
        PlatinumCurve own = new(Near(scale["a"], standard.A, 0.1), Near(scale["b"], standard.B, 0.5), Near(scale["c"], standard.C, 10));
        return new PlatinumScaling(scale["r0"]?.Positive() ?? nominal, own, scale["class"]?.Choice("AA", "A", "B", "C"));
    }

    public static Scaling Couple(YamlValue scale)
    {
        Thermocouple couple = Thermocouple.Of(
            scale.AllowKeys("thermocouple", "coldJunction", "class", "input").Required("thermocouple").Choice([.. Thermocouple.Types])[0]);
        int? grade = scale["class"]?.Integer(1, 2);
        if (grade is int given && couple.Tolerance(given, 0) is null)
        {
            throw scale.Required("class").Error($"type {couple.Type} has no class {given}.");
        }

        YamlValue junction = scale["coldJunction"]
            ?? throw scale.Error("a thermocouple needs 'coldJunction': a channel in °C, or a temperature such as 0 for an ice bath.");
        if (junction.Text() is not [>= '0' and <= '9' or '-' or '+' or '.', ..])
        {
            return new ThermocoupleScaling(couple, Scaling.UsualJunction, junction.Name(), grade);
        }

        double celsius = Quantity.Read(junction).ValueIn("°C");
        return double.IsFinite(couple.Volts(celsius))
            ? new ThermocoupleScaling(couple, celsius, null, grade)
            : throw junction.Error($"{junction.Text()} °C is outside the range of type {couple.Type}.");
    }

    public static Scaling Beta(YamlValue scale) => ThermistorScaling.FromBeta(
        scale.AllowKeys("beta", "r25", "input").Required("beta").Positive(), Quantity.Read(scale.Required("r25")).Positive().ValueIn("Ω"));

    public static Scaling SteinhartHart(YamlValue scale)
    {
        YamlValue list = scale.AllowKeys("steinhartHart", "input").Required("steinhartHart");
        return list.Items() is [var a, var b, var c] && b.Number() is > 1e-5 and < 1e-2
            ? new ThermistorScaling(a.Number(), b.Number(), c.Number())
            : throw list.Error("expected [A, B, C] in 1/K, such as [1.129e-3, 2.341e-4, 8.767e-8].");
    }

    public static Scaling Calibration(YamlValue scale, YamlValue content)
    {
        bool isInverse = scale.AllowKeys("calibration", "inverse", "input")["inverse"]?.Boolean() ?? false;
        CalibrationScaling scaling = new(CalibrationCurve.Read(content), isInverse);
        return !isInverse || scaling.IsMonotonic
            ? scaling
            : throw scale.Required("inverse").Error("the curve turns back within its range, so a reading does not tell x.");
    }

    // A certificate may print 3.9083 and leave the power of ten to its heading.
    private static double Near(YamlValue? given, double standard, double share) =>
        given is null ? standard
        : Math.Abs((given.Number() / standard) - 1) <= share ? given.Number()
        : throw given.Error(
            FormattableString.Invariant($"{given.Text()} is too far from the standard's {standard}. Check its power of ten."));
}
