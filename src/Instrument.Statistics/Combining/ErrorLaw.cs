using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Instrument.Statistics;

/// <summary>The shape of an error's distribution, with mean 0 and standard deviation 1 (JCGM 101, section 6.4).</summary>
public sealed record ErrorLaw
{
    private const string NormalName = "normal";
    private const string UShapedName = "u-shaped";

    // The uniform and triangular distributions are the trapezoids with a top of 1 and 0.
    private readonly double _top;

    private ErrorLaw(string name, double top = 0)
    {
        Name = name;
        _top = top;
    }

    /// <summary>The normal distribution; Student's t for a term with finite degrees of freedom.</summary>
    public static ErrorLaw Normal { get; } = new(NormalName);

    /// <summary>Equally likely anywhere within its limits.</summary>
    public static ErrorLaw Uniform { get; } = new("uniform", 1);

    /// <summary>Falling in a straight line from the centre to its limits.</summary>
    public static ErrorLaw Triangular { get; } = new("triangular");

    /// <summary>The arcsine distribution of a quantity that swings between its limits.</summary>
    public static ErrorLaw UShaped { get; } = new(UShapedName);

    /// <summary>normal, uniform, triangular, trapezoidal or u-shaped.</summary>
    public string Name { get; }

    /// <summary>The half-width of the limits in standard deviations; 1 for the normal distribution, which has none.</summary>
    public double Divisor => Name switch { NormalName => 1, UShapedName => Math.Sqrt(2), _ => Math.Sqrt(6 / (1 + (_top * _top))) };

    // A trapezoid is the sum of two uniform distributions with half-widths in the ratio 1 + β to 1 − β.
    internal double ExcessKurtosis => Name switch
    {
        NormalName => 0,
        UShapedName => -1.5,
        _ => -1.2 * (Math.Pow(1 + _top, 4) + Math.Pow(1 - _top, 4)) / Math.Pow(2 + (2 * _top * _top), 2),
    };

    internal bool IsNormal => Name == NormalName;

    /// <summary>A symmetric trapezoid.</summary>
    /// <param name="top">The width of its flat top over that of its base, from 0 to 1.</param>
    public static ErrorLaw Trapezoidal(double top) =>
        top is >= 0 and <= 1
            ? new("trapezoidal", top)
            : throw new ArgumentOutOfRangeException(nameof(top), top, "The top must be 0 to 1 times the base.");

    internal double Quantile(double probability)
    {
        if (Name is NormalName or UShapedName)
        {
            return IsNormal
                ? MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability)
                : -Math.Sqrt(2) * Math.Cos(Math.PI * probability);
        }

        double tail = Math.Min(probability, 1 - probability);
        double distance = 2 * tail * (1 + _top) < 1 - _top ? 1 - Math.Sqrt(2 * tail * (1 - (_top * _top))) : (0.5 - tail) * (1 + _top);
        return Math.CopySign(distance * Divisor, probability - 0.5);
    }

    /// <summary>The value that is as likely to be exceeded as this standard normal one.</summary>
    internal double FromNormal(double z) => IsNormal ? z : Quantile(SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2);

    internal void Draw(Random random, double[] values)
    {
        if (IsNormal)
        {
            MathNet.Numerics.Distributions.Normal.Samples(random, values, 0, 1);
            return;
        }

        ContinuousUniform.Samples(random, values, 0, 1);
        foreach (ref double value in values.AsSpan())
        {
            value = Quantile(value);
        }
    }
}
