namespace Instrument.Files.Time;

/// <summary>Tells slots that were missed from a stamp that was only late.</summary>
internal static class GapTest
{
    /// <summary>Rows on either side of a long step that show how steady the stamps are there.</summary>
    public const int Neighbours = 16;

    private const int RowsToCatchUp = 8;
    private const double SlotsPastUnsteadyStamps = 10;
    private const double SlotsPastUnevenStamps = 30;

    /// <summary>The slots clearly missed just before a row; 0 if none were.</summary>
    public static long MissedBefore(ReadOnlySpan<double> times, int row, Cadence cadence)
    {
        double interval = cadence.Interval;
        double delay = times[row] - times[row - 1] - (cadence.IsCoarse ? Math.Max(interval, cadence.Tick - interval) : interval);
        double lasting = times[row] - times[row - 1] - interval;
        double first = lasting;

        // Readings that were held up arrive in a rush, and the delay melts away. A real gap stays.
        for (int next = row + 1, lastGain = row; next < times.Length && next - lastGain <= RowsToCatchUp
            && times[next] >= times[next - 1]; next++)
        {
            double left = times[next] - times[row - 1] - ((next - row + 1) * interval);
            if (left < lasting - (0.2 * interval))
            {
                (lasting, lastGain) = (left, next);
            }

            if (lasting < 0.5 * interval)
            {
                return 0;
            }
        }

        double slots = (first - lasting < 0.5 * interval ? first : Math.Min(delay, lasting)) / interval;
        double least = cadence.IsUneven ? SlotsPastUnevenStamps
            : cadence.IsCoarse ? 0.5 * cadence.Tick / interval
            : IsUnsteady(times, row, interval) ? SlotsPastUnsteadyStamps
            : 0.5;
        return slots > least ? (long)Math.Min(Math.Round(slots), 1e15) : 0;
    }

    // Steps far too short show that the stamps here say more about the host than about the instrument.
    private static bool IsUnsteady(ReadOnlySpan<double> times, int row, double interval)
    {
        for (int i = Math.Max(1, row - Neighbours); i < Math.Min(times.Length, row + Neighbours); i++)
        {
            if (times[i] - times[i - 1] < 0.5 * interval)
            {
                return true;
            }
        }

        return false;
    }
}
