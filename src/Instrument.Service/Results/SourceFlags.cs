using Instrument.Statistics;

namespace Instrument.Service.Results;

/// <summary>The flags that come from how readings arrived, which their values cannot show. Files and devices share the wording.</summary>
internal static class SourceFlags
{
    public static Flag Gaps(long missing) => new(
        "gaps", $"{Readings(missing)} missing, and the others keep their place in time; check the connection or the log if you did not expect this.");

    public static Flag Overload(long count) => new(
        "overload", $"{Readings(count)} out of range and left out, which biases the mean if the signal itself reaches the limit; use a higher range.");

    /// <param name="how">What is irregular, as the start of a sentence.</param>
    public static Flag Irregular(string how) => new(
        "irregular-sampling", $"{how}, so frequencies and times are approximate; sample on the instrument's own clock, or more slowly.");

    public static Flag Stale(double seconds) => new(
        "stale", $"No reading has arrived for {Notation.Time(seconds, isSeconds: true)}, so this result is old; check the instrument and its cable.");

    private static string Readings(long count) => count == 1 ? "1 reading is" : $"{Notation.Fixed(count, 0)} readings are";
}
