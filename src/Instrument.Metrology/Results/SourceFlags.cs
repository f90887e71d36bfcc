using Instrument.Core.Readings;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Results;

/// <summary>The flags that come from how readings arrived, which their values cannot show. Files and devices share the wording.</summary>
public static class SourceFlags
{
    public static IEnumerable<Flag> Of(Holes holes)
    {
        if (holes.Overloads > 0)
        {
            yield return new(
                FlagCodes.Overload,
                $"{Readings(holes.Overloads)} out of range and left out, "
                + "which biases the mean if the signal itself reaches the limit; use a higher range.");
        }

        if (holes.Missing > 0)
        {
            yield return new(
                FlagCodes.Gaps,
                $"{Readings(holes.Missing)} missing, and the others keep their place in time; "
                + "check the connection or the log if you did not expect this.");
        }
    }

    /// <param name="how">What is irregular, as the start of a sentence.</param>
    public static Flag Irregular(string how) => new(
        FlagCodes.IrregularSampling,
        $"{how}, so frequencies and times are approximate; sample on the instrument's own clock, or more slowly.");

    /// <param name="seconds">The time since the last valid reading.</param>
    /// <param name="lastInvalid">
    /// What still arrives in place of valid readings: +∞ for overloads, NaN for invalid ones, null for nothing.
    /// </param>
    public static Flag Stale(double seconds, double? lastInvalid)
    {
        string time = Notation.Time(seconds, isSeconds: true);
        return new(FlagCodes.Stale, lastInvalid switch
        {
            null => $"No reading has arrived for {time}, so this result is old; check the instrument and its cable.",
            double.NaN => $"The readings have been invalid for {time}, so this result is old; check the instrument's input and settings.",
            _ => $"The readings have been overloads for {time}, so this result is old; use a higher range, or check the signal and the scale.",
        });
    }

    private static string Readings(long count) => count == 1 ? "1 reading is" : $"{Notation.Fixed(count, 0)} readings are";
}
