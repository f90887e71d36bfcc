using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>
/// A difference of 50 s, read in turns under white noise, a drift of 0.02 s a reading and a random walk of 0.2 s a reading.
/// </summary>
internal static class Alternating
{
    private const double Difference = 50;

    /// <summary>The width is over that from reading all of A and then all of B, with no trend removed.</summary>
    public static (double Covered, double Width) Measure(string pattern, int length, int cycles, double timeConstant, int trials)
    {
        bool?[] isB =
            [.. Enumerable.Range(0, pattern.Length * length * cycles).Select(i => (bool?)(pattern[i / length % pattern.Length] == 'B'))];
        (Estimate Turns, double Halves)[] results = Trials.Run($"turns {pattern} {length} {cycles} {timeConstant}", trials, random =>
        {
            (double walk, double level) = (0, 0);
            double[] noise = [.. isB.Select((_, i) => Filter.Gaussian(random) + (0.02 * i) + (walk += 0.2 * Filter.Gaussian(random)))];
            double Next(int i) => level += ((isB[i] == true ? Difference : 0) - level) * (1 - Math.Exp(-1 / timeConstant));
            double Half(Range part) => Analyzer.Analyze(noise.AsSpan(part), new() { TrendDegree = 0 }).Interval!.HalfWidth;
            return (
                Comparison.OfAlternating([.. noise.Select((value, i) => value + Next(i))], isB).Difference,
                double.Hypot(Half(..(noise.Length / 2)), Half((noise.Length / 2)..)));
        });
        return (
            results.Percent(result => Math.Abs(result.Turns.Value - Difference) <= result.Turns.HalfWidth),
            results.MedianOf(result => result.Turns.HalfWidth) / results.MedianOf(result => result.Halves));
    }

    public static void Print(int trials)
    {
        Console.WriteLine(
            "| pattern | readings a letter | cycles | settling, readings | holds | width over two halves |\n|---|---|---|---|---|---|");
        (string, int, int, double)[] cases =
        [
            ("AB", 1, 500, 0), ("AB", 10, 50, 0), ("AB", 20, 50, 2), ("AB", 50, 10, 4), ("AB", 20, 4, 1),
            ("ABBA", 1, 10, 0), ("ABBA", 10, 25, 1), ("ABBA", 100, 1, 3), ("ABBA", 50, 2, 0),
        ];
        foreach ((string pattern, int length, int cycles, double timeConstant) in cases)
        {
            (double covered, double width) = Measure(pattern, length, cycles, timeConstant, trials);
            Console.WriteLine($"| {pattern} | {length} | {cycles} | {timeConstant} | {covered:F1} % | {width:F3} |");
        }
    }
}
