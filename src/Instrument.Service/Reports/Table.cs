using Instrument.Service.Results;
using Instrument.Statistics;
using static Instrument.Service.Results.Notation;

namespace Instrument.Service.Reports;

/// <summary>Plain text in rows, for the dashboard and the report. The first cell names its row; <paramref name="Head"/> may be empty.</summary>
internal sealed record Table(string Title, IReadOnlyList<string> Head, IEnumerable<string[]> Rows)
{
    public static Table Of(string title, IEnumerable<(string Label, string? Text)> lines) =>
        new(title, [], [.. lines.Where(line => !string.IsNullOrEmpty(line.Text)).Select(line => new[] { line.Label, line.Text! })]);
}

/// <summary>The tables that stand behind a result.</summary>
internal static class ResultTables
{
    public static IEnumerable<Table> Of(ChannelResult result) =>
        new[] { BudgetTables.Of(result), Estimates(result), Removed(result), Advice(result) }.OfType<Table>().Where(table => table.Rows.Any());

    private static Table Estimates(ChannelResult result)
    {
        string? unit = result.Unit;
        (string, string?)[] published = result.UA is null ? [] :
        [
            ("independent readings", $"n_eff = {Digits(result.NEff, 3)}, ν_eff = {Digits(result.NuEff, 3)}, lag cut-off {result.LagCutoff}"),
            ("spread of one reading", $"s = {Digits(result.S, 3, unit)}; unbiased, s_a = {Digits(result.SA, 3, unit)} (u = {Digits(result.US, 2)}), k_a = {Digits(result.Ka, 4)}"),
            ("naive uncertainty", $"s/√n = {Digits(result.UNaive, 2, unit)}"),
            ("first-zero estimate", $"u_A = {Digits(result.UA, 2, unit)}, k_b = {Digits(result.Kb, 3)}"),
        ];
        return Table.Of("Estimates", [("readings used", $"n = {Fixed(result.N, 0)}"), .. published, ("type A, as stated", Stated(result.Interval, unit)), .. ResultLines.Alternatives(result)]);
    }

    private static string? Stated(Interval? interval, string? unit) => interval is null
        ? null
        : $"u = {Digits(interval.U, 2, unit)}, U = {Digits(interval.HalfWidth, 2, unit)} ({Coverage(interval.P, interval.K)}; {interval.Method}{(interval.Nu is double nu ? $", ν = {Digits(nu, 2)}" : "")})";

    private static Table Removed(ChannelResult result)
    {
        (string, string)[] zero = result.Budget?.Zero is { } taken
            ? [("null", FormattableString.Invariant($"{Matching(taken.Value, taken.U ?? 0, result.Unit)}, subtracted from every reading; measured {taken.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC"))]
            : [];
        return Table.Of("What was removed", [.. zero.Concat(ResultLines.Removed(result)).DefaultIfEmpty(("nothing", "every valid reading counts as it came"))]);
    }

    private static Table Advice(ChannelResult result) => Table.Of("Advice", [.. ResultLines.Advice(result)]);
}
