namespace Instrument.Statistics;

/// <summary>A record in which every point has its own standard uncertainty. NaN marks a point that has no value.</summary>
/// <param name="Values">The points.</param>
/// <param name="U">Their standard uncertainties.</param>
public sealed record UncertainRecord(IReadOnlyList<double> Values, IReadOnlyList<double> U)
{
    private const int MaxSections = 8;
    private const double ClearRatio = 1.25;

    /// <summary>The readings themselves, each with the uncertainty that its errors give it.</summary>
    public static UncertainRecord Of(IReadOnlyList<double> readings, RecordErrors errors)
    {
        ArgumentNullException.ThrowIfNull(errors);
        return new(readings, [.. readings.Select(errors.UOf)]);
    }

    /// <summary>The largest uncertainty of the points in a range; null if none has one.</summary>
    public double? Maximum(Range range) => Known(range).Max(u => (double?)u);

    /// <summary>The comprehensive uncertainty of a range, √(mean u²); null if no point has one.</summary>
    public double? Comprehensive(Range range) => Known(range).Average(u => (double?)(u * u)) is { } square ? Math.Sqrt(square) : null;

    /// <summary>Up to eight consecutive ranges, split where the level of u changes by a quarter or more.</summary>
    public IReadOnlyList<Range> Sections()
    {
        List<(Range Range, int At, double Gain)> sections = [BestSplit(0..U.Count)];
        while (sections.Count < MaxSections && sections.MaxBy(section => section.Gain) is { Gain: > 0 } best)
        {
            int place = sections.IndexOf(best);
            sections[place] = BestSplit(best.Range.Start..best.At);
            sections.Insert(place + 1, BestSplit(best.At..best.Range.End));
        }

        return sections.ConvertAll(section => section.Range);
    }

    private IEnumerable<double> Known(Range range) => U.Take(range).Where(double.IsFinite);

    /// <summary>
    /// The cut that explains most of the variation in u, with no gain if the two sides are alike. No side is shorter than a fiftieth of the
    /// record.
    /// </summary>
    private (Range Range, int At, double Gain) BestSplit(Range range)
    {
        double total = Known(range).Sum();
        int count = Known(range).Count();
        int shortest = Math.Max(2, U.Count / 50);
        double sum = 0;
        int before = 0;
        int at = 0;
        double best = 0;
        for (int i = range.Start.Value; i < range.End.Value && count - before > shortest; i++)
        {
            if (double.IsFinite(U[i]))
            {
                sum += U[i];
                before++;
            }

            double gain = Math.Pow((sum / before) - ((total - sum) / (count - before)), 2) * before * (count - before) / count;
            if (before >= shortest && gain > best)
            {
                at = i + 1;
                best = gain;
            }
        }

        double? ratio = best > 0 ? Comprehensive(range.Start..at) / Comprehensive(at..range.End) : null;
        return (range, at, ratio is >= ClearRatio or <= 1 / ClearRatio ? best : 0);
    }
}
