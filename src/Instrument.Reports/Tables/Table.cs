using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Tables;

/// <summary>
/// Plain text in rows, for the dashboard and the report. The first cell names its row; <paramref name="Head"/> may be empty.
/// </summary>
public sealed record Table(string Title, IReadOnlyList<string> Head, IEnumerable<string[]> Rows)
{
    /// <summary>Its cells are users' words, in which nothing is a symbol.</summary>
    public bool Verbatim { get; init; }

    public static Table Of(string title, IEnumerable<(string Label, string? Text)> lines) =>
        new(title, [], [.. lines.Where(line => !string.IsNullOrEmpty(line.Text)).Select(line => new[] { line.Label, line.Text! })]);
}

/// <summary>The tables that stand behind a result.</summary>
public static class ResultTables
{
    public static IEnumerable<Table> Of(MeasurementResult result) =>
        new[] { BudgetTables.Of(result), Estimates(result), Removed(result), Advice(result) }.OfType<Table>()
            .Where(table => table.Rows.Any());

    private static Table Estimates(MeasurementResult result)
    {
        string? unit = result.Unit;
        (string, string?)[] published = result.TypeA.UA is null ? [] :
        [
            ("first-zero method",
                $"n_eff = {Count(result.TypeA.NEff)}, ν_eff = {Count(result.TypeA.NuEff)}, lag cut-off {result.TypeA.LagCutoff}"),
            ("spread of one reading", $"s = {Digits(result.TypeA.S, 3, unit)}; unbiased, s_a = {Digits(result.TypeA.SA, 3, unit)} (u = "
                + $"{Digits(result.TypeA.US, 2, unit)}), k_a = {Digits(result.TypeA.Ka, 4)}"),
            ("naive uncertainty", $"s/√n = {Digits(result.TypeA.UNaive, 2, unit)}"),
            ("first-zero estimate", $"u_A = {Digits(result.TypeA.UA, 2, unit)}, k_b = {Digits(result.TypeA.Kb, 3)}"),
        ];
        return Table.Of("Estimates", [.. ResultSummary.Deviation(result), ("readings used", $"n = {Fixed(result.N, 0)}"), .. published,
            ("type A, as stated", Stated(result.TypeA.Interval, unit)), .. ResultLines.Alternatives(result)]);
    }

    // Three digits would round 19 982 up to more than there are readings.
    private static string Count(double? value) => value is double many and >= 1000 and < 1e15 ? Fixed(many, 0) : Digits(value, 3);

    private static string? Stated(Interval? interval, string? unit) => interval is null
        ? null
        : $"u = {Digits(interval.U, 2, unit)}, U = {Digits(interval.HalfWidth, 2, unit)} ({Coverage(interval.P, interval.K)}; "
            + $"{interval.Method}{(interval.Nu is double nu ? $", ν = {Digits(nu, 2)}" : "")})";

    private static Table Removed(MeasurementResult result)
    {
        (string, string)[] zero = result.Budget?.Zero is { } taken
            ? [("null", $"{Matching(taken.Value, taken.StandardUncertainty ?? 0, result.Unit)}, subtracted from every reading; "
                + FormattableString.Invariant($"measured {taken.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC"))]
            : [];
        return Table.Of(
            "What was removed",
            [.. zero.Concat(ResultLines.Removed(result)).DefaultIfEmpty(("nothing", "every valid reading counts as it came"))]);
    }

    private static Table Advice(MeasurementResult result) => Table.Of("Advice", [.. ResultLines.Advice(result)]);
}
