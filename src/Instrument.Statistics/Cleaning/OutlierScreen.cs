using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>Judges each reading against the robust spread of the residuals.</summary>
internal static class OutlierScreen
{
    public const int FewestReadings = 5;

    // The share of clean records that lose a reading.
    private const double FalseAlarms = 0.01;
    private const double SigmaPerMad = 1.482602218505602;
    private const int SampleSize = 2048;

    // Anything longer is a step or an excursion, which stays in and is flagged.
    private const int LongestBurst = 10;

    /// <summary>The limit in robust standard deviations. Student's law allows for the spread's own error; a MAD has 37 % of the readings' worth.</summary>
    public static double Sigmas(long judged, int count) => StudentLaw.Factor(1 - (FalseAlarms / judged), 0.37 * Math.Min(count, SampleSize));

    /// <summary>The residuals' centre, and how far from it a reading may lie.</summary>
    /// <param name="residuals">NaN in holes.</param>
    /// <param name="sigmas">The limit on normal noise.</param>
    /// <param name="leastSigma">A floor under the spread, which is zero for readings that mostly repeat one code.</param>
    /// <param name="judged">The number of readings that the limit will judge, or null to keep it as given whatever the tails.</param>
    public static (double Centre, double Limit) Limit(ReadOnlySpan<double> residuals, double sigmas, double leastSigma, long? judged)
    {
        double[] sample = Readings.Sample(residuals, SampleSize);
        double centre = Readings.Median(sample);
        foreach (ref double value in sample.AsSpan())
        {
            value = Math.Abs(value - centre);
        }

        double sigma = Math.Max(Math.Max(SigmaPerMad * Readings.Median(sample), UpperSpread(sample)), leastSigma);
        return (centre, judged is long n ? Math.Max(sigmas * sigma, HeavyTailLimit(sample, sigma, sigmas, n)) : sigmas * sigma);
    }

    /// <summary>The indices of short bursts that leave the limit abruptly. Noise that creeps over it is not gross.</summary>
    public static List<int> Find(ReadOnlySpan<double> residuals, double centre, double limit, int count)
    {
        List<int> outliers = [];
        List<int> burst = [];
        int longest = Math.Clamp(count / 10, 2, LongestBurst);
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
        return outliers;

        void Close(ReadOnlySpan<double> residuals, double after)
        {
            (int first, int last) = (0, burst.Count > longest ? -1 : burst.Count - 1);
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
    /// The spread by the 85th percentile of the distances. Where most readings share one code the MAD says nothing,
    /// and what one reading in seven does is not gross.
    /// </summary>
    private static double UpperSpread(double[] distances)
    {
        int rank = distances.Length - Math.Max(3, (int)Math.Ceiling(0.15 * distances.Length));
        return 2 * rank <= distances.Length ? 0 : ArrayStatistics.OrderStatisticInplace(distances, rank) / StudentLaw.NormalFactor(rank / (distances.Length + 1.0));
    }

    /// <summary>
    /// Spikes stand apart; a heavy tail also fills the shoulder below the limit. Cutting such a tail off would bias the mean
    /// of skewed noise, so the limit then follows an exponential tail fitted to that shoulder.
    /// </summary>
    private static double HeavyTailLimit(double[] distances, double sigma, double sigmas, long judged)
    {
        const double Shoulder = 2.5;
        const double NormalShare = 0.0124;
        double[] tail = Array.FindAll(distances, distance => distance > Shoulder * sigma && distance < 3 * sigmas * sigma);
        double expected = NormalShare * distances.Length;
        if (tail.Count(distance => distance < sigmas * sigma) < (1.5 * expected) + (3 * Math.Sqrt(expected)) + 1)
        {
            return 0;
        }

        double decay = (Readings.Median(tail) - (Shoulder * sigma)) / Math.Log(2);
        return (Shoulder * sigma) + (decay * Math.Log(judged * tail.Length / (distances.Length * FalseAlarms)));
    }
}
