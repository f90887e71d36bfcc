using Instrument.Evaluation.Combining;
using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Cli.Results;

/// <summary>Combined results and correlation matrices as plain tables.</summary>
internal static class BudgetPrinter
{
    public static void Print(TextWriter output, CombinedBudget result)
    {
        (string Name, CombinedResult Result, string Detail)[] methods =
        [
            ("GUM", result.Gum, result.Gum.U is null ? "" : $"ν_eff = {BudgetLines.Degrees(result.Gum.NuEff)}"),
            ("kurtosis", result.Kurtosis, result.Kurtosis.Eta is { } eta ? $"η = {Fixed(eta, 3)}" : ""),
            ("Monte Carlo", result.MonteCarlo, $"{Fixed(result.MonteCarlo.Trials, 0)} trials, seed {result.MonteCarlo.Seed}"),
        ];
        output.WriteLine(ResultPrinter.Safe($"{result.Name} = {result.Model}"));
        Table(output, [
            ["method", $"value ± U ({Percent(result.P)}, combined)", "u", "k", "U", ""],
            .. methods.Select(method => new[]
            {
                method.Name, Stated(method.Result, result.Unit), Digits(method.Result.U, 4),
                Digits(method.Result.K, 3), Digits(method.Result.HalfWidth, 4), method.Detail,
            })]);
        if (result.MonteCarlo is { Low: double low, High: double high, ShortestLow: double from, ShortestHigh: double to, HalfWidth: double width })
        {
            string Ends(double one, double other) => $"{Matching(one, width, null)} to {Matching(other, width, result.Unit)}";
            output.WriteLine(ResultPrinter.Safe($"  The trials' interval is {Ends(low, high)}; the shortest is {Ends(from, to)}."));
        }

        foreach ((string name, CombinedResult method, _) in methods.Where(method => method.Result.Reason is not null))
        {
            output.WriteLine($"  {name}: {method.Reason}");
        }

        PrintParts(output, result);
        output.Write(result.Flags.Count > 0 ? Environment.NewLine : "");
        ResultPrinter.PrintFlags(output, result.Flags);
    }

    public static void Print(TextWriter output, CorrelationTable table)
    {
        string Cell(int i, int j) =>
            table.R[i][j] is not { } r ? "–" : Math.Abs(r) < table.NoiseLimit[i][j] ? $"({Fixed(r, 2)})" : Fixed(r, 2);
        Matrix(output, "correlation of the means", table.Channels, Cell);
        output.WriteLine("  A value in brackets may be chance.");
    }

    private static string Stated(CombinedResult result, string? unit) =>
        result is { Value: double value, HalfWidth: double halfWidth } ? PlusMinus(value, halfWidth, unit) : "–";

    private static void PrintParts(TextWriter output, CombinedBudget result)
    {
        Table(output, [
            ["input", "value", "u", "sensitivity"],
            .. result.Inputs.Select(input => new[]
            {
                input.Name, input.U > 0 ? Matching(input.Value, input.U, input.Unit) : PlusMinus(input.Value, 0, input.Unit),
                Digits(input.U, 2), Digits(input.Sensitivity, 4),
            })]);
        Table(output, [
            ["contribution", "type", "distribution", "u", "ν", "share", ""],
            .. result.Contributions.Select(part => new[]
            {
                part.Name, part.Type, part.Distribution, Digits(part.U, 3),
                BudgetLines.Degrees(part.Nu), BudgetLines.Share(part.Share), part.Note ?? "",
            })]);
        foreach (GroupCorrelation group in result.Correlations)
        {
            Matrix(output, $"correlation, type {group.Type}", group.Inputs, (i, j) => Fixed(group.R[i][j], 2));
        }
    }

    private static void Matrix(TextWriter output, string title, IReadOnlyList<string> names, Func<int, int, string> cell) =>
        Table(output, [[title, .. names], .. names.Select((name, i) => names.Select((_, j) => cell(i, j)).Prepend(name).ToArray())]);

    private static void Table(TextWriter output, string[][] rows)
    {
        output.WriteLine();
        Listing.Print(output, rows, indent: "  ");
    }
}
