using MathNet.Numerics.Random;

namespace Instrument.Statistics;

/// <summary>Carries a record's uncertainty through any calculation, by disturbing the record and repeating the calculation.</summary>
public static class RecordPropagation
{
    /// <summary>The calculation's result for the record as it is, with the standard deviation of each point over the trials.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="errors">Noise is drawn for each reading, and a systematic error once a trial.</param>
    /// <param name="calculation">
    /// Gives the same number of points every time. It may overwrite its argument, and is called from one thread.
    /// </param>
    /// <param name="trials">At least 10. The noise's part of u is then known to 1/√(2 · trials) of itself.</param>
    /// <param name="seed">The same seed gives the same result.</param>
    /// <param name="progress">Told the part done, from 0 to 1.</param>
    /// <returns>A point's u is NaN if it had no finite value in some trial.</returns>
    public static UncertainRecord Through(
        IReadOnlyList<double> readings,
        RecordErrors errors,
        Func<double[], double[]> calculation,
        int trials = 1000,
        int seed = 1,
        IProgress<double>? progress = null)
    {
        ArgumentNullException.ThrowIfNull(errors);
        ArgumentNullException.ThrowIfNull(calculation);
        ArgumentOutOfRangeException.ThrowIfLessThan(trials, 10);
        double[] record = [.. readings];
        double[] values = [.. calculation([.. readings])];
        Xoshiro256StarStar random = new(seed, threadSafe: false);
        NoiseSource? noise = errors.Noise > 0 ? new(record.Length, errors.Noise, errors.NoiseAcf) : null;
        (double[] Effect, double[] Draws)[] systematic =
            [.. errors.Systematic.Select(error => (record.Select(error.Effect).ToArray(), Stratified(error.Law, trials, random)))];
        double[] disturbed = new double[record.Length];
        double[] sums = new double[values.Length];
        double[] squares = new double[values.Length];
        for (int trial = 0; trial < trials; trial++)
        {
            record.CopyTo(disturbed, 0);
            noise?.AddTo(disturbed, random);
            foreach ((double[] effect, double[] draws) in systematic)
            {
                Vectors.MultiplyAdd(effect, draws[trial], disturbed, disturbed);
            }

            double[] result = calculation(disturbed);
            Accumulate(
                result.Length == values.Length
                    ? result
                    : throw new ArgumentException("The calculation must give the same number of points every time.", nameof(calculation)),
                values,
                sums,
                squares);
            progress?.Report((trial + 1.0) / trials);
        }

        double[] u = [.. squares.Zip(sums, (square, sum) => Math.Sqrt(Math.Max(0, square - (sum * sum / trials)) / (trials - 1)))];
        return new([.. values.Select(FiniteOrNaN)], [.. u.Select(FiniteOrNaN)]);
    }

    private static double FiniteOrNaN(double value) => double.IsFinite(value) ? value : double.NaN;

    private static void Accumulate(double[] result, double[] values, double[] sums, double[] squares)
    {
        for (int i = 0; i < result.Length; i++)
        {
            double deviation = result[i] - values[i];
            sums[i] += deviation;
            squares[i] += deviation * deviation;
        }
    }

    /// <summary>
    /// The distribution's quantiles in random order, with a spread of exactly 1, so that an error drawn only once a trial adds no scatter
    /// of its own.
    /// </summary>
    private static double[] Stratified(ErrorLaw distribution, int trials, Random random)
    {
        double[] draws = [.. Enumerable.Range(0, trials).Select(trial => distribution.Quantile((trial + 0.5) / trials))];
        Vectors.Multiply(draws, Math.Sqrt(trials - 1) / Vectors.Norm(draws), draws);
        random.Shuffle(draws);
        return draws;
    }
}
