using MathNet.Numerics.Distributions;

namespace Instrument.Statistics;

/// <summary>Names the distribution of the cleaned readings (Dorozhovets and Warsza), on readings thinned to about n_eff.</summary>
internal static class DistributionCheck
{
    private const int MinCount = 30;
    private const int MaxCount = 1000;
    private const double Significance = 0.01;

    public static Distribution? Of(CleanedRecord record, FirstZero sums, double? step, AnalysisOptions options)
    {
        int stride = Math.Max((int)Math.Round(record.Count / sums.NEff), 1);
        double[] sample = Thinned(record, Math.Min(record.Count / stride, MaxCount), step);
        if (sample.Length < MinCount || sample[0] == sample[^1])
        {
            return null;
        }

        FittedDistribution normal = FittedDistribution.Normal(sample);
        List<LawTest> tests =
            [GoodnessOfFit.ChiSquare(sample, normal), GoodnessOfFit.ShapiroWilk(sample), GoodnessOfFit.Lilliefors(sample, normal)];
        bool isNormal = tests.TrueForAll(test => test.P >= Significance);
        LawTest[] rivals =
        [
            GoodnessOfFit.ChiSquare(sample, FittedDistribution.Uniform(sample)),
            GoodnessOfFit.ChiSquare(sample, FittedDistribution.Laplace(sample)),
        ];
        tests.AddRange(rivals);
        string? name = isNormal ? "normal" : rivals.Where(test => test.P >= Significance).MaxBy(test => test.P)?.Law;
        if (name is null)
        {
            tests.Add(GoodnessOfFit.ChiSquare(sample, FittedDistribution.Trapezoid(sample)));
            name = tests[^1].P >= Significance ? "trapezoid" : "other";
        }

        // A little normal noise passes every test of a uniform law and yet spoils the midrange, so only the user can vouch for it.
        bool offers = name != "uniform" || options.OfferMidrange;
        return new(name, sample.Length, tests, offers ? CentreEstimators.For(name, record, sums, step, options.CoverageProbability) : null);
    }

    /// <summary>Sorted. Each code is blurred by half a step, or the steps alone would fail every test.</summary>
    public static double[] Thinned(CleanedRecord record, int count, double? step)
    {
        const double GoldenRatio = 0.6180339887498949;
        double[] sample = new double[count];
        int taken = 0;
        long before = 0;
        foreach (Range run in ((ReadOnlySpan<bool>)record.Used).Split(false))
        {
            ReadOnlySpan<double> noise = record.Residual.AsSpan(run);
            for (; taken < count && ((long)taken * record.Count / count) - before is var i && i < noise.Length; taken++)
            {
                sample[taken] = noise[(int)i] + (step is double q ? Normal.InvCDF(0, q / 2, (taken + 1) * GoldenRatio % 1) : 0);
            }

            before += noise.Length;
        }

        Array.Sort(sample);
        return sample;
    }
}
