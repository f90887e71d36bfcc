using Instrument.Statistics;

namespace Instrument.Metrology.Scales;

/// <summary>Volts to degrees Celsius. The cold junction's voltage is added before the inversion; temperatures are never added.</summary>
/// <param name="couple">The type.</param>
/// <param name="junction">The cold junction's temperature; where a channel gives it, a usual one for working out budgets.</param>
/// <param name="channel">The channel that gives it, if any.</param>
/// <param name="grade">Its tolerance class, if known.</param>
internal sealed class ThermocoupleScaling(Thermocouple couple, double junction, string? channel, int? grade)
    : Scaling($"{{ thermocouple: {couple.Type}, coldJunction: {channel ?? Exact(junction)} }}")
{
    private readonly double _junctionVolts = couple.Volts(junction);

    public override string Fingerprint => $"thermocouple {couple.Type} {channel ?? Exact(junction)}";

    public override string Unit => "°C";

    public override string InputUnit => "V";

    public override string? ColdJunction => channel;

    public override double JunctionSensitivity => couple.Seebeck(junction);

    internal override IEnumerable<double> Landmarks =>
        [couple.Volts(couple.Lowest) - _junctionVolts, couple.Volts(couple.Highest) - _junctionVolts];

    public override double Convert(double reading) => couple.Celsius(reading + _junctionVolts);

    public override double Convert(double reading, double coldJunction) => couple.Celsius(reading + couple.Volts(coldJunction));

    public override double Slope(double reading) => 1 / couple.Seebeck(Convert(reading));

    internal override IEnumerable<ScaleError> ErrorsAt(double reading, double value, string owner) =>
        grade is int given
            ? [ClassError($"type {couple.Type}, class {given}", couple.Tolerance(given, value)!.Value.Limit, "IEC 60584-1", owner)]
            : [];

    internal override IEnumerable<Flag> FlagsAt(double reading, double value, DateTimeOffset? time) =>
        grade is int given && couple.Tolerance(given, value) is (_, double from, double to) ? OutsideClass(value, from, to) : [];
}
