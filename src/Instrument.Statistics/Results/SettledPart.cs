namespace Instrument.Statistics;

/// <summary>The result over the readings that follow the last step or the warm-up.</summary>
/// <param name="From">The index of the first settled reading, counted from 0 with holes included.</param>
/// <param name="N">The number of readings used.</param>
/// <param name="Mean">Their cleaned mean.</param>
/// <param name="NEff">Their effective number.</param>
/// <param name="Interval">The interval around that mean; null if they are constant.</param>
public sealed record SettledPart(long From, long N, double Mean, double? NEff, Interval? Interval);
