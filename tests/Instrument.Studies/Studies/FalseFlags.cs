using Instrument.Studies.Noise;

namespace Instrument.Studies;

/// <summary>How often each flag is raised on clean noise.</summary>
internal static class FalseFlags
{
    public static Dictionary<string, double> Rates(Process process, int n, int trials) => Coverage.Measure(process, n, trials).Results
        .SelectMany(result => result.Flags).CountBy(flag => flag.Code).ToDictionary(pair => pair.Key, pair => 100.0 * pair.Value / trials);

    public static void Print(int trials)
    {
        Console.WriteLine("| 1,000 readings of | flags raised |\n|---|---|");
        foreach (string name in (string[])["white", "AR(0.8)", "AR(0.9)"])
        {
            IEnumerable<string> rates = Rates(Process.Named(name), 1000, trials)
                .OrderByDescending(pair => pair.Value)
                .Select(pair => $"{pair.Key} {pair.Value:F1} %");
            Console.WriteLine($"| {name} | {string.Join(", ", rates)} |");
        }
    }
}
