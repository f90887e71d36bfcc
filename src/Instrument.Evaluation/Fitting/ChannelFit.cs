using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Evaluation.Fitting;

/// <summary>One x of a fit. A time without a unit is in readings.</summary>
public sealed record FitAxis(Regressor Regressor, string? Unit, bool IsTime)
{
    public string Name => Regressor.Name;
}

/// <summary>The fit's value at some x's, or its x at some value.</summary>
/// <param name="Given">What was asked about.</param>
/// <param name="Estimate">The answer.</param>
/// <param name="IsOutside">Whether it lies beyond what was fitted.</param>
public sealed record FitAnswer(IReadOnlyList<double> Given, Estimate Estimate, bool IsOutside);

/// <summary>One channel's fit, with what was asked of it.</summary>
public sealed record ChannelFit(DatasetChannel Channel, IReadOnlyList<FitAxis> Axes, FitOptions Options, FitResult Result)
{
    /// <summary>The formula, unless it is a polynomial.</summary>
    public string? Model { get; init; }

    public IReadOnlyList<FitAnswer> At { get; private init; } = [];

    public IReadOnlyList<FitAnswer> Inverse { get; private init; } = [];

    /// <summary>The mean of the readings used, which relative terms refer to.</summary>
    public double Level => Channel.Readings.ToArray().Where((_, i) => !double.IsNaN(Result.Residuals[i])).Average();

    /// <summary>A fit goes by each reading's own time, and leaves the holes out, so of the source's flags only overloads matter.</summary>
    public IEnumerable<Flag> Flags =>
    [
        .. Result.Flags,
        .. At.Concat(Inverse).Any(answer => answer.IsOutside)
            ? new Flag[] { new(
                "extrapolated", "A value lies beyond the range that was fitted, where U holds only if the function does; measure there.") }
            : [],
        .. Channel.Flags.Where(flag => flag.Code is not ("gaps" or "irregular-sampling")),
    ];

    /// <param name="at">Each with one value for each x, between commas.</param>
    /// <param name="inverse">Each a value of y, and perhaps after a comma its standard uncertainty.</param>
    public ChannelFit Asked(IEnumerable<string> at, IEnumerable<string> inverse) =>
        this with { At = [.. at.Select(Forwards)], Inverse = [.. inverse.Select(Backwards)] };

    /// <summary>The fit as a scale, about the middle of its range.</summary>
    public CalibrationCurve Curve()
    {
        if (Model is not null || Axes is not [{ IsTime: false } axis])
        {
            throw new InputException(
                "--output: a scale is a polynomial in one x that a device can read. For any other fit, name an .html file.");
        }

        double middle = (Result.Ranges[0].Low + Result.Ranges[0].High) / 2;
        FitResult centred = Fit.Polynomial(Channel.Readings.Span, [axis.Regressor with { Origin = middle }], Options);
        return CalibrationCurve.Of(centred, middle) with { X = axis.Name, XUnit = axis.Unit, Y = Channel.Name, YUnit = Channel.Unit };
    }

    private bool IsOutside(IEnumerable<double> x) =>
        x.Zip(Result.Ranges).Any(pair => pair.First < pair.Second.Low || pair.First > pair.Second.High);

    private FitAnswer Forwards(string text)
    {
        string[] parts = text.Split(',');
        double[] x = parts.Length == Axes.Count
            ? [.. parts.Zip(Axes, (part, axis) => Quantity.Parse(part, "--at").ValueIn(axis.Unit))]
            : throw new InputException(
                $"--at {text}: give one value for each of the {Axes.Count} x's, between commas, with decimal points.");
        return Result.At(x) is var estimate && double.IsFinite(estimate.Value + estimate.HalfWidth)
            ? new(x, estimate, IsOutside(x))
            : throw new InputException($"--at {text}: the fit has no value there.");
    }

    private FitAnswer Backwards(string text)
    {
        string[] parts = text.Split(',', 2);
        double y = Quantity.Parse(parts[0], "--inverse").ValueIn(Channel.Unit);
        try
        {
            Estimate x =
                Result.Inverse(y, parts is [_, string u] ? Quantity.Parse(u, "--inverse").Positive().SizeIn(Channel.Unit).At(y) : 0);
            return new([y], x, IsOutside([x.Value]));
        }
        catch (FitException refusal)
        {
            throw new InputException($"--inverse {text}: {refusal.Message}", refusal);
        }
    }
}
