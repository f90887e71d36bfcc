namespace Instrument.Acquisition.Devices;

/// <summary>A data sheet's limit of error, ±(% of reading + % of range).</summary>
/// <param name="PercentOfReading">The part that grows with the reading.</param>
/// <param name="PercentOfRange">The constant part.</param>
/// <param name="Range">The nominal range, in the channel's unit.</param>
/// <param name="CoverageFactor">The k that the maker states; null means a rectangular distribution.</param>
/// <param name="Source">The document and the conditions it names.</param>
/// <param name="UnmetCondition">A sentence on the setting that puts the meter outside those conditions, or null.</param>
public sealed record Accuracy(
    double PercentOfReading, double PercentOfRange, double Range, double? CoverageFactor, string Source, string? UnmetCondition);
