namespace Instrument.Metrology.Scales;

/// <summary>c0 + c1 x + c2 x² + ...; gain and offset are the first degree.</summary>
internal sealed class PolynomialScaling : Scaling
{
    private readonly MathNet.Numerics.Polynomial _polynomial;
    private readonly MathNet.Numerics.Polynomial _derivative;
    private readonly double _min;
    private readonly double _max;

    public PolynomialScaling(double[] coefficients, double min = double.MinValue, double max = double.MaxValue)
        : base($"{{ polynomial: [{string.Join(", ", coefficients.Select(Exact))}] }}")
    {
        if (!coefficients.Skip(1).Any(coefficient => coefficient != 0) || !coefficients.All(double.IsFinite))
        {
            throw new ArgumentException("A scale needs finite coefficients, and must depend on the reading.", nameof(coefficients));
        }

        _polynomial = new(coefficients);
        _derivative = _polynomial.Differentiate();
        _min = min;
        _max = max;
    }

    public override string Fingerprint =>
        $"polynomial {string.Join(' ', _polynomial.Coefficients.Select(Exact))} on ({Exact(_min)}, {Exact(_max)})";

    internal override IEnumerable<double> Landmarks => _min == double.MinValue ? [] : [_min, _max];

    public override double Convert(double reading) => Covers(reading) ? _polynomial.Evaluate(reading) : double.NaN;

    public override double Slope(double reading) => Covers(reading) ? _derivative.Evaluate(reading) : double.NaN;

    private bool Covers(double reading) => reading >= _min && reading <= _max;
}
