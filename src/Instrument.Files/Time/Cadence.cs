namespace Instrument.Files.Time;

/// <summary>The rhythm of a run of rising time stamps.</summary>
/// <param name="Interval">The mean step outside gaps.</param>
/// <param name="Tick">
/// The usual step of the stamps: longer than the interval where the clock is coarse or readings arrive in bursts.
/// </param>
/// <param name="IsUneven">The steps scatter so widely that there are no slots to miss.</param>
/// <param name="IsCoarse">Single steps say little: the clock ticks slowly, or readings arrive in bursts.</param>
internal readonly record struct Cadence(double Interval, double Tick, bool IsUneven, bool IsCoarse)
{
    /// <summary>A step longer than this many ticks may be a gap.</summary>
    public const double LongStep = 1.75;

    public static Cadence Of(ReadOnlySpan<double> times)
    {
        List<double> steps = new(times.Length);
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] >= times[i - 1])
            {
                steps.Add(times[i] - times[i - 1]);
            }
        }

        (double tick, bool coarse) = FindTick(steps);
        if (tick == 0)
        {
            return default;
        }

        List<double> usual = steps.FindAll(step => step <= LongStep * tick);
        double interval = usual.Average();
        int odd = usual.FindAll(step => Math.Abs(step - interval) > 0.3 * interval).Count;
        return new Cadence(interval, tick, !coarse && 10 * odd > usual.Count, coarse);
    }

    private static (double Tick, bool Coarse) FindTick(List<double> steps)
    {
        if (steps.Count == 0)
        {
            return (0, false);
        }

        List<double> sorted = [.. steps];
        sorted.Sort();
        double median = sorted[(sorted.Count - 1) / 2];
        List<double> pauses = sorted.FindAll(step => step > 5 * median);

        // Steady short steps between the pauses are the instrument's own, and the pauses are then gaps.
        int quick = sorted.Count - pauses.Count;
        bool bursts = pauses.Count >= 3 && 40 * pauses.Count >= sorted.Count && sorted[quick * 3 / 4] > 1.3 * sorted[quick / 4];
        if (pauses.Count > 0 && (median == 0 || (bursts && pauses[pauses.Count * 3 / 4] < 1.5 * pauses[pauses.Count / 4])))
        {
            return (pauses[(pauses.Count - 1) / 2], true);
        }

        int repeats = sorted.FindIndex(step => step > 0);
        return median == 1 && SlipsEvenly(steps) ? (2, true) : (median, repeats >= 3 && 20 * repeats > sorted.Count);
    }

    // Readings 1.1 s apart, stamped in whole seconds, step by 2 s at every tenth row without missing a slot.
    private static bool SlipsEvenly(List<double> steps)
    {
        List<int> spacings = [];
        int last = -1;
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i] == 2)
            {
                spacings.Add(i - last);
                last = i;
            }
        }

        spacings = [.. spacings.Skip(1).Order()];
        return spacings.Count >= 3 && spacings[spacings.Count * 9 / 10] <= (1.5 * spacings[spacings.Count / 10]) + 1;
    }
}
