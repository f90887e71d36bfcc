namespace Instrument.Service.Channels;

/// <summary>The counts of a channel's readings since the start.</summary>
/// <param name="Received">Every reading that came.</param>
/// <param name="Invalid">Those of them that were not numbers.</param>
/// <param name="Lost">Those that never came.</param>
/// <param name="LastValid">The monotonic timestamp at which the last valid one came.</param>
internal readonly record struct Tally(long Received, long Invalid, long Lost, long? LastValid);
