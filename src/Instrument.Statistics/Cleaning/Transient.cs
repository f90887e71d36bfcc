namespace Instrument.Statistics;

/// <summary>A step or a warm-up. Times are slots.</summary>
/// <param name="IsStep">Otherwise a warm-up.</param>
/// <param name="Size">The last step's height, or how far from the final level the readings began.</param>
/// <param name="Time">The last step's place, or the warm-up's time constant.</param>
/// <param name="SettledFrom">Where it no longer matters, which may be past the record's end.</param>
internal sealed record Transient(bool IsStep, double Size, double Time, double SettledFrom);
