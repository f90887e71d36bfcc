namespace Instrument.Storage.Files;

/// <summary>The rhythm of a run of rising time stamps.</summary>
/// <param name="Interval">The mean step outside gaps.</param>
/// <param name="Tick">The usual step of the stamps: longer than the interval where the clock is coarse or readings arrive in bursts.</param>
/// <param name="IsUneven">The steps scatter so widely that there are no slots to miss.</param>
internal readonly record struct Cadence(double Interval, double Tick, bool IsUneven)
{
    /// <summary>A step longer than this many ticks may be a gap.</summary>
    public const double LongStep = 1.75;

    public bool IsCoarse => Tick > 1.25 * Interval;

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

        double tick = FindTick(steps);
        if (tick == 0)
        {
            return default;
        }

        List<double> usual = steps.FindAll(step => step <= LongStep * tick);
        double interval = usual.Average();
        int odd = usual.FindAll(step => Math.Abs(step - interval) > 0.3 * interval).Count;
        return new Cadence(interval, tick, tick <= 1.25 * interval && 10 * odd > usual.Count);
    }

    private static double FindTick(List<double> steps)
    {
        if (steps.Count == 0)
        {
            return 0;
        }

        List<double> sorted = [.. steps];
        sorted.Sort();
        double median = sorted[(sorted.Count - 1) / 2];
        List<double> pauses = sorted.FindAll(step => step > 5 * median);
        if (pauses.Count > 0 && (median == 0 || (pauses.Count >= 3 && 12 * pauses.Count >= sorted.Count)))
        {
            return pauses[(pauses.Count - 1) / 2];
        }

        return median == 1 && SlipsEvenly(steps) ? 2 : median;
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
