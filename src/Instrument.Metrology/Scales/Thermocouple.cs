namespace Instrument.Metrology.Scales;

/// <summary>One of the eight ITS-90 thermocouple types, with its reference junction at 0 °C.</summary>
public sealed class Thermocouple
{
    // The tables are rounded to 1 µV, which puts their end points up to a degree outside the exact limits.
    private const double Rounding = 0.51e-6;

    private readonly (double From, double To, double[] Coefficients)[] _ranges;
    private readonly (double Celsius, double Volts)[] _knots;

    private Thermocouple(char type)
    {
        (Type, _ranges) = (type, ThermocoupleTables.Ranges[type]);

        // Type B falls before it rises, and gives the same voltage twice below 42 °C.
        (Lowest, Highest) = (type == 'B' ? 50 : _ranges[0].From, _ranges[^1].To);
        _knots =
            [.. Enumerable.Range(0, 257).Select(i => double.Lerp(Lowest, Highest, i / 256.0)).Select(celsius => (celsius, Volts(celsius)))];
    }

    public static IReadOnlyList<string> Types { get; } = [.. ThermocoupleTables.Ranges.Keys.Select(type => $"{type}")];

    public char Type { get; }

    /// <summary>The range that <see cref="Celsius"/> gives.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    /// <param name="type">B, E, J, K, N, R, S or T.</param>
    public static Thermocouple Of(char type) => new(char.ToUpperInvariant(type));

    /// <summary>NaN outside the type's range.</summary>
    public double Volts(double celsius) => At(celsius).Volts;

    /// <summary>Volts per kelvin.</summary>
    public double Seebeck(double celsius) => At(celsius).Slope;

    /// <summary>The exact inverse of <see cref="Volts"/>, by Newton's method; NaN outside its range.</summary>
    public double Celsius(double volts)
    {
        if (!(volts >= _knots[0].Volts - Rounding && volts <= _knots[^1].Volts + Rounding))
        {
            return double.NaN;
        }

        (int low, int high) = (0, _knots.Length - 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = _knots[middle].Volts <= volts ? (middle, high) : (low, middle);
        }

        double celsius = (_knots[low].Celsius + _knots[high].Celsius) / 2;
        for (int step = 0; step < 6; step++)
        {
            (double value, double slope) = At(celsius);
            celsius = Math.Clamp(celsius - ((value - volts) / slope), Lowest, Highest);
        }

        return celsius;
    }

    /// <summary>
    /// The limit of a class of IEC 60584-1, in kelvins, and the range that it is stated for; null if the type has no such class.
    /// </summary>
    public (double Limit, double From, double To)? Tolerance(int grade, double celsius)
    {
        double Larger(double least, double share) => Math.Max(least, share * Math.Abs(celsius));
        return (Type, grade) switch
        {
            ('T', 1) => (Larger(0.5, 0.004), -40, 350),
            ('T', 2) => (Larger(1, 0.0075), -40, 350),
            ('E', 1) => (Larger(1.5, 0.004), -40, 800),
            ('E', 2) => (Larger(2.5, 0.0075), -40, 900),
            ('J', 1) => (Larger(1.5, 0.004), -40, 750),
            ('J', 2) => (Larger(2.5, 0.0075), -40, 750),
            ('K' or 'N', 1) => (Larger(1.5, 0.004), -40, 1000),
            ('K' or 'N', 2) => (Larger(2.5, 0.0075), -40, 1200),
            ('R' or 'S', 1) => (1 + (0.003 * Math.Max(celsius - 1100, 0)), 0, 1600),
            ('R' or 'S', 2) => (Larger(1.5, 0.0025), 0, 1600),
            ('B', 2) => (Larger(1.5, 0.0025), 600, 1700),
            _ => null,
        };
    }

    private (double Volts, double Slope) At(double celsius)
    {
        int range = 0;
        while (range < _ranges.Length && celsius > _ranges[range].To)
        {
            range++;
        }

        if (range == _ranges.Length || !(celsius >= _ranges[0].From))
        {
            return (double.NaN, double.NaN);
        }

        (double value, double slope) = (0, 0);
        double[] coefficients = _ranges[range].Coefficients;
        for (int power = coefficients.Length - 1; power >= 0; power--)
        {
            (value, slope) = ((value * celsius) + coefficients[power], (slope * celsius) + value);
        }

        // Type K has a magnetic transition.
        double bump = Type == 'K' && celsius > 0 ? 0.1185976 * Math.Exp(-1.183432e-4 * Math.Pow(celsius - 126.9686, 2)) : 0;
        return ((value + bump) / 1000, (slope - (2 * 1.183432e-4 * (celsius - 126.9686) * bump)) / 1000);
    }
}
