using Instrument.Core;

namespace Instrument.Service.Measuring;

/// <summary>When a measurement ends. Times are in seconds.</summary>
internal sealed record Goal
{
    /// <summary>After so many valid readings.</summary>
    public long? Count { get; init; }

    /// <summary>So long after the first reading.</summary>
    public double? Duration { get; init; }

    /// <summary>Once the expanded uncertainty is this small.</summary>
    public double? UntilU { get; init; }

    /// <summary>So long after the start at the latest, short of the goal.</summary>
    public double? Max { get; init; }

    /// <summary>Begins only once the readings are free of warm-up, steps and drift. With no other goal, that is the end too.</summary>
    public bool Settle { get; init; }

    /// <summary>Whether a count, a duration or a target is given.</summary>
    public bool HasEnd => Count is not null || Duration is not null || UntilU is not null;

    /// <param name="names">What the user calls count, duration, untilU and max.</param>
    public Goal Checked(params string[] names)
    {
        double?[] values = [Count, Duration, UntilU, Max];
        int wrong = Array.FindIndex(values, value => value is { } given && !(double.IsFinite(given) && given > 0));
        if (wrong >= 0)
        {
            throw new InputException($"{names[wrong]}: {values[wrong]} must be above zero.");
        }

        int ends = values[..3].Count(value => value is not null);
        return ends == 1 || (ends == 0 && Settle)
            ? this
            : throw new InputException($"Say when to stop with exactly one of {names[0]}, {names[1]} and {names[2]}.");
    }
}
