namespace Instrument.Statistics;

/// <summary>
/// The average slope of the readings, whether or not it is significant: per second, or per reading where the sample interval is unknown.
/// </summary>
/// <param name="Rate">The slope.</param>
/// <param name="StandardUncertainty">Its standard uncertainty, with the autocorrelation allowed for.</param>
/// <param name="HalfWidth">Its expanded uncertainty, at the options' coverage probability.</param>
public sealed record SlopeEstimate(double Rate, double StandardUncertainty, double HalfWidth);
