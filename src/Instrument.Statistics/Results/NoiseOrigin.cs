namespace Instrument.Statistics;

/// <summary>The long record that a learned interval rests on.</summary>
/// <param name="Source">Its name.</param>
/// <param name="N">The number of its readings that were used.</param>
/// <param name="Wanders">Whether the interval is about the next measurement of the same length, and not about a long-term level.</param>
public sealed record NoiseOrigin(string Source, long N, bool Wanders);
