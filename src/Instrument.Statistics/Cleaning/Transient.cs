namespace Instrument.Statistics;

/// <summary>A step or a warm-up. Times are slots.</summary>
/// <param name="IsStep">Otherwise a warm-up.</param>
/// <param name="Size">The last step's height, or how far from the final level the readings began.</param>
/// <param name="Time">The last step's place, or the warm-up's time constant.</param>
/// <param name="SettledFrom">Where it no longer matters, which may be past the record's end.</param>
/// <param name="Path">Where it took the level, less the record's origin.</param>
internal sealed record Transient(bool IsStep, double Size, double Time, double SettledFrom, LevelPath Path)
{
    public int Steps { get; init; } = 1;
}

/// <summary>The lowest, highest and latest level of a record, and the expanded uncertainty of the latest.</summary>
internal readonly record struct LevelPath(double Lowest, double Highest, double Latest, double LatestHalfWidth)
{
    public static LevelPath Through(IReadOnlyList<double> levels, double latestHalfWidth) =>
        new(levels.Min(), levels.Max(), levels[^1], latestHalfWidth);

    public LevelPath Plus(double offset) => new(Lowest + offset, Highest + offset, Latest + offset, LatestHalfWidth);
}
