using System.Runtime.CompilerServices;

namespace Instrument.Statistics;

/// <summary>Judges each reading against the robust spread of the residuals.</summary>
internal static class OutlierScreen
{
    public const int MinReadings = 5;

    // The share of clean records that lose a reading.
    private const double FalseAlarms = 0.01;
    private const double SigmaPerMad = 1.482602218505602;
    private const int SampleSize = 1024;

    // Anything longer is a step or an excursion, which stays in and is flagged.
    private const int MaxBurst = 10;

    // In limits. A pulse beyond this is gross however it ends.
    private const double MaxEvent = 3;

    /// <summary>
    /// The limit in robust standard deviations. Student's distribution allows for the spread's own error; a MAD has 37 % of the readings'
    /// worth.
    /// </summary>
    public static double Sigmas(long totalCount, int count) =>
        StudentDistribution.Factor(1 - (FalseAlarms / totalCount), 0.37 * Math.Min(count, SampleSize));

    /// <summary>The residuals' centre, and how far from it a reading may lie.</summary>
    /// <param name="residuals">NaN in holes.</param>
    /// <param name="sigmas">The limit on normal noise.</param>
    /// <param name="minSigma">A floor under the spread, which is zero for readings that mostly repeat one code.</param>
    /// <param name="totalCount">The number of readings that the limit will judge, or null to keep it as given whatever the tails.</param>
    public static (double Centre, double Limit) Limit(ReadOnlySpan<double> residuals, double sigmas, double minSigma, long? totalCount)
    {
        double[] sample = Readings.Sample(residuals, SampleSize);
        double centre = OrderStatistic.Median(sample);
        double[] distances = Array.ConvertAll(sample, value => Math.Abs(value - centre));
        double sigma = Math.Max(Math.Max(SigmaPerMad * OrderStatistic.Median(distances), UpperSpread(distances)), minSigma);
        double tail = totalCount is long n ? HeavyTailLimit(distances, sigma, sigmas, n, IsSkewed(sample, centre, sigmas * sigma)) : 0;
        return (centre, Math.Max(sigmas * sigma, tail));
    }

    /// <summary>The indices of short bursts that leave the limit abruptly. Noise that creeps over it is not gross.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> Find(ReadOnlySpan<double> residuals, double centre, double limit, int count)
    {
        List<int> outliers = [];
        List<int> burst = [];
        int longest = Math.Clamp(count / 10, 2, MaxBurst);
        double before = double.NaN;
        for (int i = 0; i < residuals.Length; i++)
        {
            double distance = Math.Abs(residuals[i] - centre);
            if (distance <= limit)
            {
                if (burst.Count > 0)
                {
                    Close(residuals, residuals[i]);
                }

                before = residuals[i];
            }
            else if (distance > limit && burst.Count <= longest)
            {
                burst.Add(i);
            }
        }

        Close(residuals, double.NaN);
        if (DieAway(residuals, outliers, centre, limit))
        {
            double[] sizes = new double[outliers.Count];
            for (int k = 0; k < sizes.Length; k++)
            {
                sizes[k] = Math.Abs(residuals[outliers[k]] - centre);
            }

            return [.. outliers.Where((_, k) => sizes[k] > MaxEvent * limit)];
        }

        return outliers;

        void Close(ReadOnlySpan<double> residuals, double after)
        {
            int first = 0;
            int last = burst.Count > longest ? -1 : burst.Count - 1;
            for (double edge = before; first <= last && Math.Abs(residuals[burst[first]] - edge) < limit / 2; first++)
            {
                edge = residuals[burst[first]];
            }

            for (double edge = after; first <= last && Math.Abs(residuals[burst[last]] - edge) < limit / 2; last--)
            {
                edge = residuals[burst[last]];
            }

            outliers.AddRange(burst[first..(last + 1)]);
            burst.Clear();
        }
    }

    /// <summary>
    /// A glitch is gone in the next reading. Pulses that die away have passed through the set-up like any signal:
    /// cutting off their tops would bias the mean, and hide how few of them the record holds.
    /// </summary>
    private static bool DieAway(ReadOnlySpan<double> residuals, List<int> outliers, double centre, double limit)
    {
        (double tails, int count) = (0, 0);
        for (int k = 0; k < outliers.Count; k++)
        {
            int last = outliers[k];
            bool isEnd = k == outliers.Count - 1 || outliers[k + 1] > last + 1;
            if (isEnd && last + 1 < residuals.Length && Math.Abs(residuals[last] - centre) <= MaxEvent * limit
                && (residuals[last + 1] - centre) * Math.Sign(residuals[last] - centre) is var tail && !double.IsNaN(tail))
            {
                tails += tail / limit;
                count++;
            }
        }

        return count > 0 && tails / count > 0.2 + (0.25 / Math.Sqrt(count));
    }

    /// <summary>
    /// The spread by the 85th percentile of the distances. Where most readings share one code the MAD says nothing,
    /// and what one reading in seven does is not gross.
    /// </summary>
    private static double UpperSpread(double[] distances)
    {
        int rank = distances.Length - Math.Max(3, (int)Math.Ceiling(0.15 * distances.Length));
        return 2 * rank <= distances.Length
            ? 0
            : OrderStatistic.Select(distances, rank - 1) / StudentDistribution.NormalFactor(rank / (distances.Length + 1.0));
    }

    /// <summary>
    /// Spikes stand apart; a heavy tail also fills the shoulder below the limit. Cutting such a tail off would bias the mean
    /// of skewed noise, so the limit then follows an exponential tail fitted to that shoulder.
    /// </summary>
    private static double HeavyTailLimit(double[] distances, double sigma, double sigmas, long totalCount, bool isSkewed)
    {
        const double Shoulder = 2.5;
        const double NormalShare = 0.0124;
        double[] tail = Array.FindAll(distances, distance => distance > Shoulder * sigma && distance < 3 * sigmas * sigma);
        double expected = NormalShare * distances.Length;
        bool isCrowded = tail.Count(distance => distance < sigmas * sigma) >= (1.5 * expected) + (3 * Math.Sqrt(expected)) + 1;
        if (tail.Length == 0 || !(isCrowded || isSkewed))
        {
            return 0;
        }

        double decay = Math.Max(isCrowded ? (OrderStatistic.Median(tail) - (Shoulder * sigma)) / Math.Log(2) : 0, isSkewed ? 1.2 * sigma : 0);
        return (Shoulder * sigma) + (decay * Math.Log(totalCount * tail.Length / (distances.Length * FalseAlarms)));
    }

    /// <summary>Whether the readings within the limit lean clearly to one side.</summary>
    private static bool IsSkewed(double[] sample, double centre, double limit)
    {
        double count = 0;
        double first = 0;
        double second = 0;
        double third = 0;
        foreach (double value in sample)
        {
            if ((value - centre) / limit is > -1 and < 1 and var x)
            {
                count++;
                first += x;
                second += x * x;
                third += x * x * x;
            }
        }

        double mean = first / count;
        double variance = (second / count) - (mean * mean);
        double skewness = ((third / count) - (3 * mean * variance) - (mean * mean * mean)) / Math.Pow(variance, 1.5);
        return Math.Abs(skewness) > Math.Max(0.7, 2.5 * Math.Sqrt(6 / count));
    }
}
