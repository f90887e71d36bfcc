using System.Globalization;
using Instrument.Statistics;

namespace Instrument.Studies;

/// <summary>On real records the truth is unknown, but two honest intervals of neighbouring windows agree 95 % of the time.</summary>
internal static class Agreement
{
    public static IReadOnlyList<(string Name, string File)> Records { get; } =
    [
        ("53230A time interval", "keysight-53230a/tic_phase.txt"),
        ("OCXO frequency", "ocxo/ocxo_frequency.txt"),
        ("LTZ1000 on a 34401A", "ltz1000-34401a/data.csv"),
        ("LTC2400", "ltc2400/data.csv"),
    ];

    private static IReadOnlyList<(string Name, string File, Index Field)> Others { get; } =
    [
        ("HP 3478A", "hp3478a/out.csv", ^1),
        ("7 V on a Keithley 2015", "keithley2015/keithley2015-7v-reference.txt", ^1),
        ("Keithley 2015 in a room", "with-temperature/keithley2015-room.csv", 1),
        ("resistor in an oven", "with-temperature/resistor-70k-oven.csv", 1),
        ("34420A in an air bath", "with-temperature/34420a-air-bath.csv", 1),
    ];

    public static IReadOnlyList<int> Windows { get; } = [120, 500];

    /// <summary>Those above, and the long records that had no part in tuning the default interval.</summary>
    public static IEnumerable<(string Name, double[] Record)> AllRecords(string folder) =>
        Records.Select(record => (record.Name, Read(Path.Combine(folder, record.File))))
            .Concat(Others.Select(record => (record.Name, Read(Path.Combine(folder, record.File), record.Field))));

    /// <summary>One field, by default the last, of every line that has a number there.</summary>
    public static double[] Read(string path, Index? field = null) =>
        [.. File.ReadLines(path).Where(line => !line.StartsWith('#'))
            .Select(line => double.TryParse(
                line.Split(',').ElementAtOrDefault(field ?? ^1), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN)
            .Where(double.IsFinite)];

    public static Analysis[] Analyze(double[] record, int window, AnalysisOptions? options = null) =>
        [.. record.Chunk(window).Where(part => part.Length == window).Select(part => Analyzer.Analyze(part, options))];

    public static double Agreeing(Analysis[] windows, Func<Analysis, double?> halfWidth) => windows.Zip(windows.Skip(1)).Percent(pair =>
        Math.Abs(pair.First.Mean!.Value - pair.Second.Mean!.Value) <= double.Hypot(
            halfWidth(pair.First) ?? 0, halfWidth(pair.Second) ?? 0));

    public static void Print(string folder)
    {
        Func<Analysis, double?>[] methods = [Coverage.Naive, Coverage.Published, Coverage.Headline];
        List<double[]> rows = [];
        Console.WriteLine("| record | window | pairs | s/√n | first zero | calibrated |\n|---|---|---|---|---|---|");
        foreach ((string name, string file) in Records)
        {
            double[] record = Read(Path.Combine(folder, file));
            foreach (int window in Windows)
            {
                Analysis[] windows = Analyze(record, window);
                rows.Add(Array.ConvertAll(methods, method => Agreeing(windows, method)));
                Console.WriteLine(
                    $"| {name} | {window} | {windows.Length - 1} | {string.Join(" | ", rows[^1].Select(percent => $"{percent:F0} %"))} |");
            }
        }

        Console.WriteLine($"| average | | | {string.Join(" | ", methods.Select((_, m) => $"{rows.Average(row => row[m]):F1} %"))} |");
    }
}
