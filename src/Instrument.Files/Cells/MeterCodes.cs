namespace Instrument.Files.Cells;

/// <summary>Numbers that meters and loggers write in place of a reading. They count as such only among far smaller readings.</summary>
internal static class MeterCodes
{
    public const double Smallest = 999;

    public static bool IsOverload(double value) => Math.Abs(value) is 1e9 or (>= 9.9999e9 and < 1e10) or (>= 9.9999e25 and < 1e26);

    public static bool IsMissing(double value) =>
        value is -999.0 or -999.9 or -999.99 or -6999.0 or -7999.0 or -9999.0 or -9999.9 or -99999.0;

    /// <summary>One of these, or as large as SCPI's own markers.</summary>
    public static bool IsCode(double value) => IsOverload(value) || IsMissing(value) || Math.Abs(value) > 9e37;

    /// <summary>Whether a value is a code, and too large to belong with readings of this size.</summary>
    public static bool StandsOut(double value, double size) =>
        IsOverload(value) ? Math.Abs(value) > 100 * size : IsMissing(value) && -value > 10 * size;

    /// <summary>
    /// A code among a sample's values that is too small to stand out, yet lies far from its readings or has none beside it.
    /// </summary>
    public static double? Doubted(List<double> values, List<double> readings, double size)
    {
        (double low, double high) = readings.Count == 0 ? (0, 0) : (readings.Min(), readings.Max());
        int at = values.FindIndex(
            value =>
                (IsOverload(value) || IsMissing(value))
                    && !StandsOut(value, size)
                    && Math.Max(low - value, value - high) > Math.Max(10 * (high - low), Smallest / 2));
        return at < 0 ? null : values[at];
    }
}
