using Instrument.Input;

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

    /// <param name="names">What the user calls count, duration, untilU and max.</param>
    public Goal Checked(params string[] names)
    {
        double?[] values = [Count, Duration, UntilU, Max];
        int ends = values[..3].Count(value => value is not null);
        return Array.FindIndex(values, value => value is { } given && !(double.IsFinite(given) && given > 0)) is >= 0 and var wrong
            ? throw new InputException($"{names[wrong]}: {values[wrong]} must be above zero.")
            : ends > 1 || (ends == 0 && !Settle)
            ? throw new InputException($"Say when to stop with exactly one of {names[0]}, {names[1]} and {names[2]}.")
            : this;
    }
}
