using Instrument.Statistics;

namespace Instrument.Metrology.Scales;

/// <summary>A scale for a device whose readings have another prefix than the scale's own input.</summary>
internal sealed class ConvertedScaling(Scaling inner, string unit, double factor) : Scaling($"{inner.Text[..^2]}, input: \"{unit}\" }}")
{
    public override string Fingerprint => $"{inner.Fingerprint} from {unit}";

    public override string? Unit => inner.Unit;

    public override string InputUnit => unit;

    public override string? ColdJunction => inner.ColdJunction;

    public override double JunctionSensitivity => inner.JunctionSensitivity / factor;

    internal override IEnumerable<double> Landmarks => inner.Landmarks.Select(reading => reading / factor);

    public override double Convert(double reading) => inner.Convert(reading * factor);

    public override double Convert(double reading, double coldJunction) => inner.Convert(reading * factor, coldJunction);

    public override double Slope(double reading) => inner.Slope(reading * factor) * factor;

    internal override IEnumerable<ScaleError> ErrorsAt(double reading, double value, string owner) =>
        inner.ErrorsAt(reading * factor, value, owner);

    internal override IEnumerable<Flag> FlagsAt(double reading, double value, DateTimeOffset? time) =>
        inner.FlagsAt(reading * factor, value, time);
}
