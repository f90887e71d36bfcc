namespace Instrument.Recording;

/// <summary>What a recording keeps. By default nothing goes for its age, so that a wrong date cannot empty it.</summary>
/// <param name="MaxBytes">The size at which the oldest raw readings make room.</param>
/// <param name="KeepReadings">The age at which raw readings go.</param>
/// <param name="KeepResults">The age at which results, events and the minutes' extremes go.</param>
public sealed record Retention(long MaxBytes = 2_000_000_000, TimeSpan? KeepReadings = null, TimeSpan? KeepResults = null);
