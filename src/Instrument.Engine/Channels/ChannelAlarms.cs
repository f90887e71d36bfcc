using System.Globalization;
using Instrument.Engine.Events;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;

namespace Instrument.Engine.Channels;

/// <summary>Raises and ends a channel's alarms. Each ends only well inside its limit, so that noise cannot make it chatter.</summary>
internal sealed class ChannelAlarms(string channel, AlarmBoard board)
{
    private const double EndsAt = 0.8;
    private const double MinBreachSeconds = 5;

    private DateTimeOffset? _toldBreach;

    /// <param name="result">The view that the limits judge.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="windowIsFull">Until it is, a large uncertainty is no fault.</param>
    /// <param name="excursions">Of the single readings, where they have limits.</param>
    public void Check(MeasurementResult result, Limits limits, bool windowIsFull, ExcursionWatch? excursions)
    {
        board.Set(AlarmKind.Stale, TextOf(result, FlagCodes.Stale), channel);
        board.Set(AlarmKind.Formula, TextOf(result, FlagCodes.Formula), channel);
        board.Set(AlarmKind.Fault, TextOf(result, FlagCodes.Fault), channel);
        Update(AlarmKind.Readings, ReadingsProblem(excursions, result.Unit), result, mayRaise: true);
        if (result.Level is { } level)
        {
            (string? problem, string? side) = ValueProblem(result, level, limits);
            Update(AlarmKind.Value, problem, result, !result.IsStale, side);
        }

        if (result.Uncertainty is not null || limits.MaxU is null)
        {
            Update(AlarmKind.Uncertainty, UncertaintyProblem(result, limits), result, windowIsFull && !result.IsStale);
        }

        if (result.TypeA.Slope is not null || limits.MaxDrift is null)
        {
            Update(AlarmKind.Drift, DriftProblem(result, limits), result, !result.IsStale);
        }

        if (limits is { Low: null, High: null })
        {
            board.Set(AlarmKind.Value, null, channel);
        }
    }

    private static string? TextOf(MeasurementResult result, string code) => result.Flags.FirstOrDefault(flag => flag.Code == code)?.Text;

    private static string Amount(double? value, string? unit, string format = "G15") =>
        Notation.WithUnit(value?.ToString(format, CultureInfo.InvariantCulture) ?? "", unit);

    private void Update(AlarmKind kind, string? problem, MeasurementResult result, bool mayRaise, string? aspect = null)
    {
        if (mayRaise || board.IsRaised(kind, channel))
        {
            board.Set(
                kind, problem is not null && result.IsStale ? $"When readings last came: {problem}" : problem, channel, aspect: aspect);
        }
    }

    /// <summary>To the digits that its uncertainty supports, but never onto a limit.</summary>
    private static double Rounded(double level, MeasurementResult result, Limits limits)
    {
        double?[] sizes = [result.LevelUncertainty ?? 0, level - limits.Low, level - limits.High];
        double step = Math.Pow(10, Math.Floor(Math.Log10(sizes.OfType<double>().Min(Math.Abs))) - 1);
        return double.IsFinite(level / step) ? Math.Round(level / step) * step : level;
    }

    // The present level, not the mean, which lags a ramp by half a window. It needs no uncertainty: a dead input has none.
    private (string? Problem, string? Side) ValueProblem(MeasurementResult result, double level, Limits limits)
    {
        string subject = $"The {(level == result.Mean ? "mean" : "level")}, {Amount(Rounded(level, result, limits), result.Unit, "G10")},";
        if (level < limits.Low)
        {
            return ($"{subject} is below the limit of {Amount(limits.Low, result.Unit)}.", "low");
        }

        if (level > limits.High)
        {
            return ($"{subject} is above the limit of {Amount(limits.High, result.Unit)}.", "high");
        }

        double u = result.LevelUncertainty ?? 0;
        double margin = limits.Hysteresis ?? Math.Min(u, (limits.High - limits.Low) / 4 ?? u);
        bool isClose = level < limits.Low + margin || level > limits.High - margin;
        return isClose && board.IsRaised(AlarmKind.Value, channel)
            ? ($"{subject} is back inside its limits, but not yet by "
                + $"{(limits.Hysteresis is null ? Notation.Digits(margin, 2, result.Unit) : Notation.ExactSize(margin, result.Unit))}.",
                null)
            : (null, null);
    }

    private string? UncertaintyProblem(MeasurementResult result, Limits limits)
    {
        double? u = result.Uncertainty?.Expanded;
        return Exceeds(AlarmKind.Uncertainty, u, limits.MaxU) is { } how
            ? $"U, {Notation.Digits(u, 3, result.Unit)}, is {how} the limit of {Notation.ExactSize(limits.MaxU!.Value, result.Unit)}."
            : null;
    }

    private string? DriftProblem(MeasurementResult result, Limits limits)
    {
        if (result.TypeA.Slope is not { } slope || result.SampleInterval is null)
        {
            return null;
        }

        // The slope of mere noise is looked at several times a second, and would be beyond its own interval every so often.
        bool isReal = result.TypeA.Cleaning.Drift is not null || Math.Abs(slope.Rate) > limits.MaxDrift + (2 * slope.HalfWidth);
        return isReal && Exceeds(AlarmKind.Drift, Math.Abs(slope.Rate), limits.MaxDrift) is { } how
            ? $"The readings drift by {Notation.Digits(slope.Rate * 3600, 3, result.Unit)} an hour, "
                + $"{how} the limit of {Notation.Digits(limits.MaxDrift * 3600, 3, result.Unit)}."
            : null;
    }

    private string? Exceeds(AlarmKind kind, double? value, double? limit)
    {
        if (value > limit)
        {
            return "above";
        }

        return board.IsRaised(kind, channel) && value > EndsAt * limit ? "not yet well below" : null;
    }

    private string? ReadingsProblem(ExcursionWatch? watch, string? unit)
    {
        if (watch?.LastBreach is not (DateTimeOffset time, double reading))
        {
            return null;
        }

        // One that fell between two refreshes is told too.
        bool isNew = time != _toldBreach;
        _toldBreach = time;
        if (!isNew && (watch.Newest - time)?.TotalSeconds >= Math.Max(MinBreachSeconds, watch.Limits.For))
        {
            return null;
        }

        string what = double.IsFinite(reading) ? $"A reading of {Amount(reading, unit, "G10")}" : "An overload";
        return $"{what} broke the limits on readings, {watch.Limits.Describe(unit)}.";
    }
}
