using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Text;

namespace Instrument.Metrology.Calibration;

/// <summary>The largest error allowed, such as <c>100ppm + 300uV</c>. Its relative part is of the reference value.</summary>
public sealed class Tolerance
{
    private readonly AccuracySpec _size;
    private readonly string _place;

    /// <param name="value">The text.</param>
    /// <param name="range">What 'of range' refers to.</param>
    public Tolerance(YamlValue value, double? range)
    {
        (_size, _place, Text) = (AccuracySpec.Read(value, range), $"{value.Place}: {value.Key}", value.Text());
        if (_size is { Relative: 0, Fixed: 0 })
        {
            throw value.Error("must be above zero.");
        }
    }

    public string Text { get; }

    /// <exception cref="InputException">It is given in a unit of another kind.</exception>
    public double At(double reference, string? unit) =>
        (_size.Relative * Math.Abs(reference)) + new Quantity(_size.Fixed, _size.Unit, _place).ChangeIn(unit);
}
