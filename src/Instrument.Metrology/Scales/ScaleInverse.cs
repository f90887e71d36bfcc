using MathNet.Numerics.RootFinding;

namespace Instrument.Metrology.Scales;

/// <summary>Finds the device's reading behind a scaled value: a data sheet speaks of that, and only scaled values are kept.</summary>
internal sealed class ScaleInverse
{
    private readonly Scaling _scale;
    private readonly (double Reading, double Value)[] _landmarks;

    public ScaleInverse(Scaling scale)
    {
        _scale = scale;
        IEnumerable<double> decades = Enumerable.Range(-96, 193).Select(step => Math.Pow(10, step / 8.0));
        _landmarks =
        [
            .. scale.Landmarks.Concat(decades).Concat(decades.Select(size => -size)).Append(0).Distinct().Order()
                .Select(reading => (Reading: reading, Value: scale.Convert(reading)))
                .Where(point => double.IsFinite(point.Value)),
        ];
    }

    public Scaling Scale => _scale;

    /// <summary>The reading and the scale's slope there. Of several readings with this value, the one nearest to zero.</summary>
    public (double Reading, double Slope) At(double value)
    {
        double reading = double.IsFinite(value) && _landmarks.Length > 0 ? Solve(value) : double.NaN;
        return (reading, _scale.Slope(reading));
    }

    private double Solve(double value)
    {
        (double Low, double High)[] brackets =
        [
            .. _landmarks.Zip(_landmarks.Skip(1))
                .Where(pair => Math.Sign(pair.First.Value - value) * Math.Sign(pair.Second.Value - value) <= 0)
                .Select(pair => (pair.First.Reading, pair.Second.Reading)),
        ];
        if (brackets.Length == 0)
        {
            return _landmarks.MinBy(point => Math.Abs(point.Value - value)).Reading;
        }

        // Solved for the fraction of the bracket, since the solver's accuracy is absolute.
        (double low, double high) = brackets.MinBy(bracket => Math.Abs(bracket.Low + bracket.High));
        double Along(double fraction) => Math.Clamp(low + (fraction * (high - low)), low, high);
        Brent.TryFindRoot(fraction => _scale.Convert(Along(fraction)) - value, 0, 1, 1e-14, 100, out double root);
        return Along(root);
    }
}
