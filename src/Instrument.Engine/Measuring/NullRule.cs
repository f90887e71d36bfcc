using Instrument.Core;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Engine.Measuring;

/// <summary>A measurement could not serve as a channel's zero, and nothing has changed.</summary>
public sealed class NullRefusedException(string message) : InputException(message);

/// <summary>What a measurement must be like to serve as a zero.</summary>
internal static class NullRule
{
    /// <summary>About a hundred readings, within a time that someone will wait for.</summary>
    public static Goal Complete(Goal goal, double? interval) =>
        goal.HasEnd ? goal : goal with { Duration = Math.Clamp(100 * (interval ?? 0.05), 2, 50) };

    /// <param name="measured">Of the channel's readings less the null before.</param>
    /// <param name="budget">The channel while they were taken.</param>
    /// <param name="now">When the null comes into force.</param>
    public static NullOffset Take(Measurement measured, BudgetNode budget, DateTimeOffset now)
    {
        MeasurementResult result = measured.Result;
        if ((measured.Shortfall ?? Obstacle(result)) is { } obstacle)
        {
            throw Refusal(result.Name, obstacle);
        }

        BudgetNode[] inputs = [.. budget.All.Skip(1).Where(input => double.IsFinite(input.Value)).DistinctBy(input => input.Name)];
        return new(result.Mean!.Value + (budget.Zero?.Value ?? 0), result.TypeA.Interval?.U, result.TypeA.Interval?.Nu, result.N, now)
        {
            Inputs = inputs.Length == 0 ? null : inputs.ToDictionary(input => input.Name, input => input.Value),
        };
    }

    public static NullRefusedException Refusal(string channel, string obstacle) =>
        new($"The zero of '{channel}' was not taken, and nothing has changed: {obstacle.TrimEnd('.')}.");

    private static string? Obstacle(MeasurementResult result)
    {
        Analysis analysis = result.TypeA;
        if (analysis.Mean is null || (analysis.Interval is null && analysis is not { N: >= 2, S: 0 } && analysis.Cleaning.Drift is null))
        {
            return "its readings were too few to give it an uncertainty; measure for longer";
        }

        if (result.Flags.FirstOrDefault(flag => flag.Code is FlagCodes.Overload or FlagCodes.Step or FlagCodes.Settling) is { } unsteady)
        {
            return $"it was not steady. {unsteady.Text}";
        }

        // The zero is the mean, but is subtracted from readings that have moved on.
        double moved = analysis.Levels is { } levels ? levels.Highest - levels.Lowest : 0;
        return analysis.Cleaning.Drift is not null && !(moved <= 2 * analysis.S)
            ? $"it was not steady. Its level drifted by {Notation.Digits(moved, 2, result.Unit)}, well beyond its noise; "
                + "wait until it has settled"
            : null;
    }
}
