namespace Instrument.Statistics;

/// <summary>How to sample, and for how long. Times are in seconds, or in readings where the sample interval is unknown.</summary>
/// <param name="CorrelationTime">The autocorrelation's equivalent width: the time that one independent reading takes.</param>
/// <param name="Bandwidth">The equivalent noise bandwidth, in Hz or cycles per reading.</param>
/// <param name="UsefulInterval">
/// Sampling faster than this adds little; null where the readings are uncorrelated, so that faster may help.
/// </param>
/// <param name="Target">The wanted half-width, if one was given.</param>
/// <param name="TimeToTarget">How much longer to measure for it; null without a target, or where averaging cannot reach it.</param>
/// <param name="FloorTime">The averaging time beyond which the Allan deviation no longer falls; null where it still does.</param>
/// <param name="Floor">The Allan deviation there.</param>
public sealed record Advice(
    double CorrelationTime,
    double Bandwidth,
    double? UsefulInterval,
    double? Target,
    double? TimeToTarget,
    double? FloorTime,
    double? Floor);
