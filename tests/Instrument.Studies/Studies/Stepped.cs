using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>Eleven plateaus, up and down, each approached with a time constant.</summary>
internal static class Stepped
{
    private const int Length = 300;
    private static readonly int[] Levels = [0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0];

    public static (double AllFound, double Covered) Measure(Process process, double height, double timeConstant, int trials)
    {
        IReadOnlyList<Plateau>[] results = Trials.Run($"plateaus {process.Name} {height} {timeConstant}", trials, random =>
        {
            double level = 0;
            double Next(int i) => level += ((height * Levels[i / Length]) - level) * (1 - Math.Exp(-1 / timeConstant));
            return Plateaus.Find([.. process.Draw(Levels.Length * Length, random).Select((noise, i) => noise + Next(i))]);
        });
        return (
            results.Percent(found => found.Select(plateau => plateau.To / Length).SequenceEqual(Enumerable.Range(0, Levels.Length))),
            results.SelectMany(found => found).Percent(plateau =>
                Math.Abs(plateau.Mean - (height * Levels[(plateau.From + plateau.To) / 2 / Length])) <= plateau.Interval?.HalfWidth));
    }

    public static void Print(int trials)
    {
        (double Height, double Time)[] steps = [(20, 0.1), (20, 10), (100, 3), (2000, 10), (2000, 25)];
        Console.WriteLine(
            $"| noise | {string.Join(" | ", steps.Select(step => $"{step.Height} s, τ = {step.Time}"))} |\n|---|---|---|---|---|---|");
        foreach (Process process in ((string[])["white", "AR(0.8)", "white + AR(0.9)"]).Select(Process.Named))
        {
            IEnumerable<string> cells = steps.Select(step => Measure(process, step.Height, step.Time, trials / 10))
                .Select(cell => $"{cell.AllFound:F0} %, {cell.Covered:F1} %");
            Console.WriteLine($"| {process.Name} | {string.Join(" | ", cells)} |");
        }
    }
}
