namespace Instrument.Statistics;

/// <summary>The lowest and highest finite reading, those too large to work with included.</summary>
internal readonly record struct Extremes(double Low, double High)
{
    public static Extremes None => new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether a reading was left out for its size alone.</summary>
    public bool HasTooLarge => Low <= High && !(Readings.IsValid(Low) && Readings.IsValid(High));

    public static Extremes Of(ReadOnlySpan<double> readings)
    {
        (double low, double high) = Readings.Extremes(readings);
        if (low <= high)
        {
            return new(low, high);
        }

        (low, high) = None;
        foreach (double reading in readings)
        {
            low = reading < low && double.IsFinite(reading) ? reading : low;
            high = reading > high && double.IsFinite(reading) ? reading : high;
        }

        return new(low, high);
    }

    public Extremes With(Extremes other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
