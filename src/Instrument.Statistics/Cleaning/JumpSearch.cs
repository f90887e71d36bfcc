namespace Instrument.Statistics;

/// <summary>
/// Finds every abrupt, lasting change of level that dwarfs the usual change between neighbours, however many there are.
/// It needs no model of the rest of the record, so it comes before the tones, which would otherwise be fitted to a staircase.
/// </summary>
internal static class JumpSearch
{
    private const double Sigmas = 6.5;
    private const double SigmaPerMad = 1.4826;
    private const int MinBlocks = 24;
    private const int Side = 5;

    // A shorter excursion is a burst of outliers, unless such excursions are what the record consists of.
    private const int MaxBurst = 10;
    private const double MaxShareInBursts = 0.15;

    /// <summary>The first slot of each new level, in order.</summary>
    /// <param name="readings">NaN in holes.</param>
    /// <param name="minSigma">A floor under the noise, such as one code.</param>
    /// <param name="scratch">At least half as long as the readings.</param>
    public static List<int> Find(ReadOnlySpan<double> readings, double minSigma, Span<double> scratch)
    {
        minSigma = Math.Max(minSigma, SpreadOfHeldReadings(readings, minSigma));
        List<int> jumps = [];
        HashSet<int> lasting = [];
        ReadOnlySpan<double> means = readings;
        for (int width = 1; means.Length >= MinBlocks; width *= 2)
        {
            List<int> found = [];
            foreach ((int block, double size, double slope) in AtOneScale(means, minSigma))
            {
                // A finer scale has placed it better.
                int next = ~jumps.BinarySearch((block - 2) * width);
                if (next < 0 || (next < jumps.Count && jumps[next] <= (block + 3) * width))
                {
                    continue;
                }

                int slot = width == 1 ? block : Place(readings, (block - 2) * width, Math.Min((block + 2) * width, readings.Length));
                found.Add(slot);
                if (Stays(readings, slot, width, size, slope / width))
                {
                    lasting.Add(slot);
                }
            }

            jumps = found.Count == 0 ? jumps : [.. jumps.Union(found).Order()];
            PairMeans.Of(means, scratch[..(means.Length / 2)]);
            means = scratch[..(means.Length / 2)];
        }

        return WithoutBursts(jumps, lasting, readings.Length);
    }

    /// <summary>The median of the valid readings, or of a sample of them; NaN if there is none.</summary>
    public static double Level(ReadOnlySpan<double> readings)
    {
        if (readings.Length > Side)
        {
            return OrderStatistic.Median(Readings.Sample(readings, 1023));
        }

        // Every spike asks for several of these.
        Span<double> valid = stackalloc double[Side];
        int count = 0;
        foreach (double reading in readings)
        {
            valid[count] = reading;
            count += Readings.IsValid(reading) ? 1 : 0;
        }

        return OrderStatistic.Median(valid[..count]);
    }

    /// <summary>A logger that repeats a slow meter's last reading jumps at every new one. Those jumps are the noise.</summary>
    private static double SpreadOfHeldReadings(ReadOnlySpan<double> readings, double step)
    {
        const int MinChanges = 16;
        List<double> changes = [];
        int i = 1;
        for (; i < readings.Length && changes.Count < 256; i++)
        {
            if (Math.Abs(readings[i] - readings[i - 1]) is > 0 and var change)
            {
                changes.Add(change);
            }
        }

        return changes.Count >= MinChanges && changes.Count < 0.6 * i && OrderStatistic.Median([.. changes]) is var usual && usual > 1.5 * step
            ? 3 * usual
            : 0;
    }

    /// <summary>Each edge with its size, and the usual change from one block to the next.</summary>
    private static List<(int Block, double Size, double Slope)> AtOneScale(ReadOnlySpan<double> means, double minSigma)
    {
        List<(int, double, double)> found = [];
        (double usual, double sigma) = UsualChange(means);
        double limit = Sigmas * Math.Max(sigma, minSigma / 2);
        for (int i = Side - 1; i < means.Length - 3; i++)
        {
            // Across two blocks, since the edge may lie inside one.
            double change = means[i + 1] - means[i - 1] - usual;
            if (!(Math.Abs(change) > limit) || !IsEdge(means, i, change, usual / 2, limit))
            {
                continue;
            }

            found.Add((Math.Abs(means[i] - means[i - 1]) > Math.Abs(change) / 4 ? i : i + 1, change, usual / 2));
            i += 3;
        }

        return found;
    }

    /// <summary>Flat before, and staying after: not a spike, a warm-up or the foot of a ramp.</summary>
    private static bool IsEdge(ReadOnlySpan<double> means, int i, double change, double slope, double limit)
    {
        ReadOnlySpan<double> before = means[Math.Max(i - Side, 0)..i];
        ReadOnlySpan<double> after = means[(i + 1)..Math.Min(i + 1 + Side, means.Length)];
        double lasting = (Level(after) - Level(before) - ((Side + 1) * slope)) / change;
        if (!(lasting > 0.7 && lasting * Math.Abs(change) > limit))
        {
            return false;
        }

        double approach = (before[^1] - Level(before[..^2]) - (3 * slope)) / change;
        double further = (Level(after[^3..]) - after[0] - (3 * slope)) / change;
        return Math.Abs(approach) < 0.3 && further < 0.9;
    }

    private static (double Centre, double Sigma) UsualChange(ReadOnlySpan<double> means)
    {
        Span<double> changes = stackalloc double[Math.Min(means.Length - 2, 512)];
        int count = 0;
        for (int k = 0; k < changes.Length; k++)
        {
            // Uneven steps, so that no period can hide.
            double turns = k * 0.6180339887498949;
            int i = changes.Length == means.Length - 2 ? k : (int)((turns - Math.Floor(turns)) * (means.Length - 2));
            changes[count] = means[i + 2] - means[i];
            count += Readings.IsValid(changes[count]) ? 1 : 0;
        }

        if (count < MinBlocks / 2)
        {
            return (0, double.PositiveInfinity);
        }

        changes = changes[..count];
        double centre = OrderStatistic.Median(changes);
        foreach (ref double change in changes)
        {
            change = Math.Abs(change - centre);
        }

        // The spread of few changes is itself uncertain.
        return (centre, SigmaPerMad * OrderStatistic.Median(changes) * (1 + (20.0 / count)));
    }

    /// <summary>The split that separates two levels best.</summary>
    private static int Place(ReadOnlySpan<double> readings, int from, int to)
    {
        double origin = Level(readings[from..to]);
        (double total, int count) = (0, 0);
        foreach (double reading in readings[from..to])
        {
            (total, count) = Readings.IsValid(reading) ? (total + (reading - origin), count + 1) : (total, count);
        }

        (int best, double bestGain, double sum, int left) = ((from + to) / 2, 0, 0, 0);
        for (int i = from; i < to - 1 && left < count - 1; i++)
        {
            if (Readings.IsValid(readings[i]))
            {
                sum += readings[i] - origin - (total / count);
                left++;
                double gain = Math.Abs(sum) / Math.Sqrt((double)left * (count - left));
                (best, bestGain) = gain > bestGain ? (i + 1, gain) : (best, bestGain);
            }
        }

        return best;
    }

    private static List<int> WithoutBursts(List<int> jumps, HashSet<int> lasting, int slots)
    {
        List<int> kept = [];
        long inBursts = 0;
        for (int j = 0; j < jumps.Count; j++)
        {
            if (j + 1 < jumps.Count && jumps[j + 1] - jumps[j] <= MaxBurst)
            {
                inBursts += jumps[j + 1] - jumps[j];
                j += lasting.Contains(jumps[j]) ? 0 : 1;
            }
            else if (lasting.Contains(jumps[j]))
            {
                kept.Add(jumps[j]);
            }
        }

        return inBursts > MaxShareInBursts * slots ? jumps : kept;
    }

    /// <summary>
    /// Whether the medians on the two sides, beyond the length of a burst, still differ by half the jump.
    /// Either end of a pulse fails this, and so do a few spikes that happen to fall together.
    /// </summary>
    private static bool Stays(ReadOnlySpan<double> readings, int at, int width, double size, double slope)
    {
        int reach = Math.Max((2 * MaxBurst) + 1, (Side - 1) * width);
        (int from, int to) = (Math.Max(at - reach, 0), Math.Min(at + reach, readings.Length));
        double change = Level(readings[at..to]) - Level(readings[from..at]) - (slope * (to - from) / 2);
        return !(change / size < 0.5);
    }
}
