namespace Instrument.Acquisition.Sampling;

/// <summary>Sums over steps from one reading to a later one. A step over m slots is taken as m independent intervals.</summary>
internal readonly record struct StepSums(double Slots, double Seconds, double WeightedSquares, long Steps)
{
    public double? Interval => Seconds > 0 ? Seconds / Slots : null;

    /// <summary>The standard deviation of one interval.</summary>
    public double Jitter => Steps < 2 ? 0 : Math.Sqrt(Math.Max(0, WeightedSquares - (Seconds * Seconds / Slots)) / (Steps - 1));

    public static StepSums operator +(StepSums one, StepSums other) =>
        new(one.Slots + other.Slots, one.Seconds + other.Seconds, one.WeightedSquares + other.WeightedSquares, one.Steps + other.Steps);

    public static StepSums OneStep(long slots, double seconds) => new(slots, seconds, seconds * seconds / slots, 1);

    /// <summary>By what part these intervals are longer than the usual ones.</summary>
    public double DeviationFrom(StepSums usual) => (Seconds / Slots / (usual.Seconds / usual.Slots)) - 1;

    /// <summary>The two mean intervals differ by more than steps with this jitter explain.</summary>
    public bool DiffersFrom(StepSums usual, double jitter)
    {
        double variance = (jitter * jitter / Slots) + (usual.Jitter * usual.Jitter / usual.Slots);
        return Math.Abs((Seconds / Slots) - (usual.Seconds / usual.Slots)) > 5 * Math.Sqrt(variance);
    }
}
