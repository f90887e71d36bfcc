namespace Instrument.Statistics;

/// <summary>
/// Where the readings have been, which their mean can hide. The level is their slow part: drift, steps and warm-up.
/// Where nothing moves, all three levels equal the mean.
/// </summary>
/// <param name="Lowest">The lowest level.</param>
/// <param name="Highest">The highest level.</param>
/// <param name="Latest">The level at the last reading.</param>
/// <param name="LatestHalfWidth">The type A expanded uncertainty of the latest level; NaN where it cannot be estimated.</param>
/// <param name="MinReading">The lowest valid reading, before any cleaning.</param>
/// <param name="MaxReading">The highest valid reading, before any cleaning.</param>
/// <param name="Ripple">The summed amplitude of the tones that were removed.</param>
public sealed record LevelRange(
    double Lowest, double Highest, double Latest, double LatestHalfWidth, double MinReading, double MaxReading, double Ripple);
