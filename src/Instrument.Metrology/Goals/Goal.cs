using Instrument.Core;
using static System.FormattableString;

namespace Instrument.Metrology.Goals;

/// <summary>When a measurement ends. Times are in seconds.</summary>
public sealed record Goal
{
    /// <summary>After so many valid readings.</summary>
    public long? Count { get; init; }

    /// <summary>So long after the first reading.</summary>
    public double? Duration { get; init; }

    /// <summary>Once the expanded type A uncertainty is this small.</summary>
    public double? UntilU { get; init; }

    /// <summary>Whether <see cref="UntilU"/> is a fraction of the mean.</summary>
    public bool UntilUIsRelative { get; init; }

    /// <summary>So long after the start at the latest, short of the goal.</summary>
    public double? Max { get; init; }

    /// <summary>Begins only once the readings are free of warm-up, steps and drift. With no other goal, that is the end too.</summary>
    public bool Settle { get; init; }

    /// <summary>Whether a count, a duration or a target is given.</summary>
    public bool HasEnd => Count is not null || Duration is not null || UntilU is not null;

    public static Goal OfCount(long readings) => new() { Count = readings };

    public static Goal OfDuration(TimeSpan duration) => new() { Duration = duration.TotalSeconds };

    public static Goal UntilUncertainty(double expanded) => new() { UntilU = expanded };

    /// <summary>
    /// Throws <see cref="InputException"/> unless the goal can be measured to. The arguments are what the user calls each part.
    /// </summary>
    public Goal Validate(string count = "count", string duration = "duration", string untilU = "untilU", string max = "max")
    {
        (string Name, double? Value)[] parts = [(count, Count), (duration, Duration), (untilU, UntilU), (max, Max)];
        if (Array.Find(parts, part => part.Value is { } given && !(double.IsFinite(given) && given > 0)) is (string name, double wrong))
        {
            throw new InputException(Invariant($"{name}: {wrong} must be above zero."));
        }

        int ends = parts[..3].Count(part => part.Value is not null);
        return ends == 1 || (ends == 0 && Settle)
            ? this
            : throw new InputException($"Say when to stop with exactly one of {count}, {duration} and {untilU}.");
    }
}
