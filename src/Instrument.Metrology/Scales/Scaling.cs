using System.Globalization;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Scales;

/// <summary>An error of a scale itself, with its standard uncertainty at one value. Errors of the same source are one.</summary>
public sealed record ScaleError(string Name, string Source, string Distribution, double U, double? Nu, string Note);

/// <summary>Turns a device's readings into the measured quantity.</summary>
public abstract class Scaling
{
    /// <summary>In °C: where a channel gives the cold junction, budgets are worked out for this.</summary>
    public const double UsualJunction = 23;

    private protected Scaling(string text) => Text = text;

    /// <summary>Equal for two scalings exactly if they compute the same. Recordings hold it.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>The unit of the result, where the scale implies one.</summary>
    public virtual string? Unit => null;

    /// <summary>The unit that its readings must be in, where it implies one.</summary>
    public virtual string? InputUnit => null;

    /// <summary>The channel that gives a thermocouple's cold junction, if one does.</summary>
    public virtual string? ColdJunction => null;

    /// <summary>How much of a reading one kelvin at the cold junction is worth.</summary>
    public virtual double JunctionSensitivity => 0;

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
    public static Scaling Platinum(double r0 = 100) => new PlatinumScaling(r0, PlatinumCurve.Standard, null);

    /// <summary>Volts to degrees Celsius, with the cold junction at this temperature.</summary>
    public static Scaling Thermocouple(char type, double coldJunction) =>
        new ThermocoupleScaling(Scales.Thermocouple.Of(type), coldJunction, null, null);

    /// <summary>NaN outside the scale's domain.</summary>
    public abstract double Convert(double reading);

    /// <summary>The same with the cold junction at this temperature, if the scale has one.</summary>
    public virtual double Convert(double reading, double coldJunction) => Convert(reading);

    /// <summary>
    /// The scale for a device that sends this unit; null if that is another quantity. An unknown unit is taken as the scale's own.
    /// </summary>
    public Scaling? ForInput(string? unit) =>
        string.IsNullOrEmpty(unit) || InputUnit is null ? this : UnitRules.Factor(unit, InputUnit) switch
        {
            null => null,
            1 => this,
            double factor => new ConvertedScaling(this, unit, factor),
        };

    /// <summary>The scale's own errors, such as a sensor's tolerance, where it gives this value.</summary>
    public IEnumerable<ScaleError> ErrorsFor(double value, string channel) =>
        ErrorsAt(new ScaleInverse(this).At(value).Reading, value, channel);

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

    /// <summary>The same with the cold junction's temperature at each reading, or one for all. Without it, a reading is missing.</summary>
    public void Apply(ReadOnlySpan<double> readings, ReadOnlySpan<double> coldJunction, Span<double> buffer)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            double junction = coldJunction[Math.Min(i, coldJunction.Length - 1)];
            double value = double.IsFinite(readings[i]) ? Convert(readings[i], junction) : readings[i];
            buffer[i] = double.IsFinite(value) ? value : double.IsNaN(readings[i]) || !double.IsFinite(junction)
                ? double.NaN
                : double.PositiveInfinity;
        }
    }

    /// <summary>The same errors at every reading, each with its size there.</summary>
    internal virtual IEnumerable<ScaleError> ErrorsAt(double reading, double value, string owner) => [];

    internal virtual IEnumerable<Flag> FlagsAt(double reading, double value, DateTimeOffset? time) => [];

    private protected static ScaleError ClassError(string name, double limit, string standard, string owner) =>
        new(name, $"sensor of {owner}", "uniform", limit / Math.Sqrt(3), null, $"± {Notation.Digits(limit, 2)} K here, by {standard}");

    private protected static IEnumerable<Flag> OutsideClass(double celsius, double from, double to) => celsius < from || celsius > to
        ? [new("outside-data-sheet",
            $"The sensor's class is stated from {Exact(from)} to {Exact(to)} °C only, so the budget may be too small; add a term for it.")]
        : [];

    private protected static string Exact(double number) => number.ToString(CultureInfo.InvariantCulture);
}
