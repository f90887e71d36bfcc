using Instrument.Metrology.Text;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Metrology.Scales;

/// <summary>A fitted curve as a scale: from x to y, or inversely. Beyond its range it extrapolates, and the result is flagged.</summary>
internal sealed class CalibrationScaling(CalibrationCurve curve, bool isInverse) : Scaling("{ calibration }")
{
    public override string Fingerprint =>
        $"calibration {(isInverse ? "inverse " : "")}{Exact(curve.Origin)} {string.Join(' ', curve.Coefficients.Select(Exact))}";

    public override string? Unit => isInverse ? curve.XUnit : curve.YUnit;

    public override string? InputUnit => isInverse ? curve.YUnit : curve.XUnit;

    /// <summary>Whether the curve only rises, or only falls, over its range.</summary>
    public bool IsMonotonic =>
        Enumerable.Range(0, 201).Select(i => Math.Sign(curve.SlopeAt(double.Lerp(curve.Range[0], curve.Range[1], i / 200.0)))).Distinct()
            .Count() == 1;

    internal override IEnumerable<double> Landmarks => isInverse ? curve.Range.Select(curve.At) : curve.Range;

    public override double Convert(double reading) => isInverse ? Solve(reading) : curve.At(reading);

    public override double Slope(double reading) => isInverse ? 1 / curve.SlopeAt(Solve(reading)) : curve.SlopeAt(reading);

    internal override IEnumerable<ScaleError> ErrorsAt(double reading, double value, string owner)
    {
        double u = isInverse ? curve.UncertaintyAt(value) / Math.Abs(curve.SlopeAt(value)) : curve.UncertaintyAt(reading);
        string note = Invariant($"the fit of {curve.Source ?? "the scale"}{(curve.Date is { } date ? $", {date:yyyy-MM-dd}" : "")}");
        return [new("calibration", $"{Fingerprint} of {curve.Source}", "normal", u, curve.Dof, note)];
    }

    internal override IEnumerable<Flag> FlagsAt(double reading, double value, DateTimeOffset? time)
    {
        // Readings at an end point scatter to both sides of it.
        double margin = 1e-3 * (curve.Range[1] - curve.Range[0]);
        if ((isInverse ? value : reading) is var x && (x < curve.Range[0] - margin || x > curve.Range[1] + margin))
        {
            yield return new("outside-calibration", $"The scale was calibrated from {Notation.Digits(curve.Range[0], 4, curve.XUnit)} to "
                + $"{Notation.Digits(curve.Range[1], 4, curve.XUnit)}, and is used at {Notation.Digits(x, 4, curve.XUnit)}, so U may be "
                    + "too small; calibrate it there.");
        }

        if (time is { } then && DateOnly.FromDateTime(then.UtcDateTime) > curve.Due)
        {
            yield return new("calibration-due",
                Invariant($"The scale's calibration ran out on {curve.Due:yyyy-MM-dd}, so it may no longer hold; calibrate it again."));
        }
    }

    /// <summary>Newton's method from the chord. NaN where the curve has turned back before it reaches the reading.</summary>
    private double Solve(double y)
    {
        (double low, double high) = (curve.Range[0], curve.Range[1]);
        double chord = (curve.At(high) - curve.At(low)) / (high - low);
        double x = low + ((y - curve.At(low)) / chord);
        for (int step = 0; step < 50; step++)
        {
            double slope = curve.SlopeAt(x);
            double change = (curve.At(x) - y) / slope;
            x -= change;
            if (Math.Abs(change) <= (1e-9 * (high - low)) + (1e-15 * Math.Abs(y / slope)))
            {
                return slope * chord > 0 ? x : double.NaN;
            }
        }

        return double.NaN;
    }
}
