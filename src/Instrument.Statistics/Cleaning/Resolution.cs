namespace Instrument.Statistics;

/// <summary>The step between an instrument's codes, gathered from the differences between neighbouring readings.</summary>
internal record struct Resolution(double Smallest, long Repeats, long Pairs)
{
    private const int MaxPairs = 1 << 20;

    public static Resolution Unknown => new(double.PositiveInfinity, 0, 0);

    public static Resolution Of(ReadOnlySpan<double> readings)
    {
        double smallest = double.PositiveInfinity;
        long repeats = 0;
        long pairs = 0;
        double previous = double.NaN;
        foreach (double reading in readings)
        {
            if (!Readings.IsValid(reading))
            {
                continue;
            }

            // Arithmetic on a code can leave it differing from itself in the last place.
            double step = Math.Abs(reading - previous);
            bool isRepeat = step <= (4.5e-16 * Math.Abs(reading)) + 1e-60;
            smallest = !isRepeat && step < smallest ? step : smallest;
            repeats += isRepeat ? 1 : 0;
            pairs++;
            previous = reading;

            // Readings that mostly differ have shown their step long before this.
            if (pairs == MaxPairs && 2 * repeats < pairs)
            {
                break;
            }
        }

        return new(smallest, repeats, pairs);
    }

    public readonly Resolution With(Resolution other) =>
        new(Math.Min(Smallest, other.Smallest), Repeats + other.Repeats, Pairs + other.Pairs);

    /// <summary>The step, if codes show at all: by repeating, or by all lying within two steps.</summary>
    public readonly double? Step(double range) =>
        double.IsFinite(Smallest) && Pairs >= 5 && (Repeats * 50 > Pairs || range <= 2.01 * Smallest) ? Smallest : null;
}
