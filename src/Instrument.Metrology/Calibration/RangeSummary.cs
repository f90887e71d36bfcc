using Instrument.Core.Units;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Calibration;

/// <summary>What the points of one range say together. A figure is null where the points cannot give it.</summary>
/// <param name="Range">The range, if the plan names one.</param>
/// <param name="Unit">That of the readings, and of the three figures.</param>
/// <param name="Correction">The reference value as a polynomial in the reading.</param>
/// <param name="NonLinearity">The largest distance of a set value's mean reading from the least-squares line.</param>
/// <param name="Hysteresis">The largest difference between going up and going down at one set value.</param>
/// <param name="Repeatability">The pooled standard deviation of points that were repeated in the same direction.</param>
public sealed record RangeSummary(
    double? Range, string? Unit, CalibrationCurve? Correction, double? NonLinearity, double? Hysteresis, double? Repeatability)
{
    /// <summary>Why there is no correction, or what to know about it.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public static RangeSummary Of(IReadOnlyList<CalibrationPoint> all, int degree)
    {
        CalibrationPoint[] points = [.. all.Where(point => point is { Reading: not null, Reference: not null })];
        (CalibrationCurve? curve, IReadOnlyList<string> remarks) = FitCorrection(points, degree);

        // Taken from a line, so that a source which does not return to quite the same value does not count against the item.
        (double Set, Direction Direction, double Residual)[] residuals = Residuals(points);
        double[] bySet = [.. residuals.GroupBy(point => point.Set, (_, same) => Math.Abs(same.Average(point => point.Residual)))];
        double? Mean(IEnumerable<(double, Direction Direction, double Residual)> same, Direction direction) =>
            same.Where(point => point.Direction == direction).Average(point => (double?)point.Residual);
        double? hysteresis = residuals.GroupBy(point => point.Set)
            .Max(same => Mean(same, Direction.Up) - Mean(same, Direction.Down) is { } difference ? Math.Abs(difference) : (double?)null);
        return new(
            all[0].Place.Range,
            all[0].Unit,
            curve,
            bySet.Length >= 3 ? bySet.Max() : null,
            hysteresis,
            Pooled(residuals))
        { Remarks = remarks };
    }

    private static (double Set, Direction Direction, double Residual)[] Residuals(CalibrationPoint[] points)
    {
        (double[] x, double[] y) = ([.. points.Select(point => point.Reference!.Value)], [.. points.Select(point => point.Reading!.Value)]);
        (double offset, double slope) = points.DistinctBy(point => point.Place.Set).Count() >= 2
            ? MathNet.Numerics.Fit.Line(x, y)
            : (0, points.All(point => point.Error is not null) ? 1 : 0);
        return [.. points.Select((point, i) => (point.Place.Set, point.Place.Direction, y[i] - offset - (slope * x[i])))];
    }

    private static double? Pooled((double Set, Direction Direction, double Residual)[] residuals)
    {
        double[][] repeats =
        [
            .. residuals.GroupBy(point => point.Set)
                .SelectMany(
                    same => same.GroupBy(
                        point => point.Direction == Direction.Down, (_, group) => group.Select(point => point.Residual).ToArray()))
                .Where(group => group.Length > 1),
        ];
        return repeats.Length == 0
            ? null
            : Math.Sqrt(
                repeats.Sum(group => group.Sum(value => Math.Pow(value - group.Average(), 2))) / repeats.Sum(group => group.Length - 1));
    }

    private static (CalibrationCurve?, IReadOnlyList<string>) FitCorrection(CalibrationPoint[] points, int degree)
    {
        if (points.DistinctBy(point => point.Place.Set).Count() <= degree || points.Any(point => point.Uncertainty is null))
        {
            return (null, [$"No correction was fitted: that needs {degree + 1} different set values or more, each with an uncertainty."]);
        }

        (double[] x, double[] y) = ([.. points.Select(point => point.Reading!.Value)], [.. points.Select(point => point.Reference!.Value)]);
        Regressor reading = new("reading", x) { Degree = degree, Origin = Middle(x.Min(), x.Max()) };
        try
        {
            // An uncertainty of a reading acts on the reference value through the slope.
            double slope = points[0].Error is null ? Math.Abs(MathNet.Numerics.Fit.Line(x, y).B) : 1;
            double[][] covariance = [.. points.Select(one => points.Select(other => Covariance(one, other, slope)).ToArray())];
            FitResult fit = Fit.Polynomial(y, [reading], new FitOptions { Covariance = covariance });

            // Points that scatter about the curve by more than their uncertainties allow must widen it.
            double excess = points.Length > degree + 1 ? Math.Max(1, (fit.ChiSquare ?? 0) / (points.Length - degree - 1)) : 1;
            CalibrationCurve curve =
                CalibrationCurve.Of(fit, reading.Origin) with { XUnit = points[0].Unit, YUnit = points[0].ReferenceUnit };
            if (excess <= 2)
            {
                return (curve, []);
            }

            double scatter = fit.Residuals.Sum(residual => residual * residual) / (points.Length - degree - 1);
            double[][] widened =
                [.. curve.Covariance.Select((row, a) => row.Select((cell, b) => cell + (a + b == 0 ? scatter : 0)).ToArray())];
            string remark = $"The points depart from the curve by {Notation.Digits(Math.Sqrt(scatter), 2, points[0].ReferenceUnit)} (rms), "
                + "more than their uncertainties explain. That is included in the curve's uncertainty; a higher degree may fit better.";
            return (curve with { Covariance = widened }, [remark]);
        }
        catch (FitException impossible)
        {
            return (null, [$"No correction was fitted. {impossible.Message}"]);
        }
    }

    // A round number near it, which a certificate can print.
    private static double Middle(double low, double high)
    {
        int power = high > low ? (int)Math.Floor(Math.Log10(high - low) + 0.5) - 2 : 0;
        return UnitTable.Scale(Math.Round(UnitTable.Scale((low + high) / 2, -power)), power) + 0;
    }

    // A type B term is the same error at every point on one side of zero. Noise and resolution are each point's own.
    private static double Covariance(CalibrationPoint one, CalibrationPoint other, double slope)
    {
        bool isSameSide = one.Place.Set < 0 == other.Place.Set < 0;
        double Of(PointUncertainty? a, PointUncertainty? b) => ReferenceEquals(one, other)
            ? Math.Pow(a?.U ?? 0, 2)
            : (a?.Contributions ?? [])
                .Where(part => isSameSide && part.Type == "B" && !part.Name.EndsWith("resolution", StringComparison.Ordinal))
                .DistinctBy(part => part.Name)
                .Sum(part => part.U * b?.Contributions.FirstOrDefault(same => same.Name == part.Name)?.U ?? 0);

        return (slope * slope * Of(one.Uncertainty, other.Uncertainty)) + Of(one.ReferenceUncertainty, other.ReferenceUncertainty);
    }
}
