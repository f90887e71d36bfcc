namespace Instrument.Statistics;

/// <summary>
/// Takes outliers and tones out of a record. Both are judged around a cubic, whatever trend is removed in the end,
/// so that a drift can hide neither.
/// </summary>
internal sealed class Cleaner(AnalysisOptions options)
{
    private const int LongRecord = 100_000;

    /// <summary>How many readings the outlier limit must suit, where the record is part of a longer one.</summary>
    public long? TotalCount { get; init; }

    public ToneSearch Search { get; init; } = new();

    public CleanedRecord Clean(ReadOnlySpan<double> readings, Resolution resolution)
    {
        CleanedRecord record = new(readings);
        bool screens = options.RemoveOutliers && record.Present >= OutlierScreen.MinReadings;
        long totalCount = TotalCount ?? record.Present;
        double sigmas = options.OutlierLimit ?? (screens ? OutlierScreen.Sigmas(totalCount, record.Present) : 0);
        double minSigma = MinSigma(readings, record, resolution);
        record.Jumps = JumpSearch.Find(readings, minSigma, scratch: record.Residual);
        bool Screen(ReadOnlySpan<double> readings) =>
            screens && record.Screen(readings, sigmas, minSigma, options.OutlierLimit is null ? totalCount : null);
        void Settle(ReadOnlySpan<double> readings)
        {
            // Each round over a long record is dear, and a few outliers more or fewer no longer move its fit.
            for (int round = 0, before = record.Outliers.Count; round < 3 && Screen(readings); round++, before = record.Outliers.Count)
            {
                record.Refit(readings);
                if (1000L * Math.Abs(record.Outliers.Count - before) < record.Slots && record.Slots > LongRecord)
                {
                    break;
                }
            }
        }

        // The first screen is against the median alone: one wild reading would wreck any fit.
        Screen(readings);
        record.Model.Degree = screens || options.FindTones ? WorkingDegree(record.Count) : 0;
        Search.AddKnown(record, options);
        record.Refit(readings);
        Settle(readings);

        // Repeated steps have lines in their spectrum, and are no tones.
        Search.Run(readings, record, options.FindTones && record.Jumps.Count < 2, Settle);
        return record;
    }

    private static int WorkingDegree(int count) => count switch
    {
        >= 40 => 3,
        >= 12 => 1,
        _ => 0,
    };

    /// <summary>One code, so that the codes beside the commonest are never outliers; at least the rounding of a double.</summary>
    private double MinSigma(ReadOnlySpan<double> readings, CleanedRecord record, Resolution resolution)
    {
        double range = record.Range(readings);
        double level = Math.Abs(record.Model.Origin);
        double step = options.Resolution ?? resolution.Step(range) ?? 0;

        // One or two readings far from an otherwise constant level are spikes, not the next code.
        bool isLoneSpike = options.Resolution is null && resolution.Pairs - resolution.Repeats <= 5 && resolution.Pairs >= 20
            && step > 0.5 * level && level > 0 && step > 20 * DecimalStep(level);
        return Math.Max(isLoneSpike ? 0 : step, 1e-15 * Math.Max(level, Math.Min(range, 1e3 * level)));
    }

    /// <summary>The coarsest power of ten, up to 1, that the value is a multiple of.</summary>
    private static double DecimalStep(double value)
    {
        double step = 1;
        while (step > 1e-12 * value && Math.Abs(Math.IEEERemainder(value, step)) > 1e-13 * value)
        {
            step /= 10;
        }

        return step;
    }
}
