using MathNet.Numerics.Statistics;

namespace Instrument.Studies;

internal static class Trials
{
    /// <summary>
    /// Each trial has its own generator, seeded by the study's name and its number, so that results do not depend on threads.
    /// </summary>
    public static T[] Run<T>(string name, int count, Func<Random, T> trial)
    {
        Random seeds = new(name.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter)));
        int[] each = [.. Enumerable.Range(0, count).Select(_ => seeds.Next())];
        var results = new T[count];
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            results[i] = trial(new MathNet.Numerics.Random.Xoshiro256StarStar(each[i], threadSafe: false)));
        return results;
    }

    public static double Percent<T>(this IEnumerable<T> results, Func<T, bool> holds) =>
        100 * results.Average(result => holds(result) ? 1.0 : 0);

    public static double MedianOf<T>(this IEnumerable<T> results, Func<T, double?> value) =>
        results.Select(result => value(result) ?? double.PositiveInfinity).Median();
}
