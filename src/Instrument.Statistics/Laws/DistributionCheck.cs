using MathNet.Numerics.Distributions;

namespace Instrument.Statistics;

/// <summary>Names the law of the cleaned readings (Dorozhovets and Warsza), on readings thinned to about n_eff.</summary>
internal static class DistributionCheck
{
    private const int Fewest = 30;
    private const int Most = 1000;
    private const double Significance = 0.01;

    public static Distribution? Of(CleanedRecord record, FirstZero sums, double? step, double p)
    {
        int stride = Math.Max((int)Math.Round(record.Count / sums.NEff), 1);
        double[] sample = Thinned(record, Math.Min(record.Count / stride, Most), step);
        if (sample.Length < Fewest || sample[0] == sample[^1])
        {
            return null;
        }

        Law normal = Law.Normal(sample);
        List<LawTest> tests = [FitTests.ChiSquare(sample, normal), FitTests.ShapiroWilk(sample), FitTests.Lilliefors(sample, normal)];
        bool isNormal = tests.TrueForAll(test => test.P >= Significance);
        LawTest[] rivals = [FitTests.ChiSquare(sample, Law.Uniform(sample)), FitTests.ChiSquare(sample, Law.Laplace(sample))];
        tests.AddRange(rivals);
        string? law = isNormal ? "normal" : rivals.Where(test => test.P >= Significance).MaxBy(test => test.P)?.Law;
        if (law is null)
        {
            tests.Add(FitTests.ChiSquare(sample, Law.Trapezoid(sample)));
            law = tests[^1].P >= Significance ? "trapezoid" : "other";
        }

        return new(law, sample.Length, tests, CentreEstimators.For(law, record, sums, step, p));
    }

    /// <summary>Sorted. Each code is blurred by half a step, or the steps alone would fail every test.</summary>
    public static double[] Thinned(CleanedRecord record, int count, double? step)
    {
        const double GoldenRatio = 0.6180339887498949;
        double[] sample = new double[count];
        (int taken, long before) = (0, 0);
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
