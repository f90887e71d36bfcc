using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Tables;

/// <summary>A channel's budget, and how channels' errors go together.</summary>
public static class BudgetTables
{
    /// <summary>Null for a channel without type B terms or a null.</summary>
    public static Table? Of(MeasurementResult result)
    {
        if (result.Budget is not { } budget)
        {
            return null;
        }

        string[] combined = budget is { K: double k, ExpandedUncertainty: double halfWidth }
            ? ["combined, u_c", "", "", Digits(budget.StandardUncertainty, 2, result.Unit), BudgetLines.Degrees(budget.NuEff),
                "100 %", $"U = {Digits(halfWidth, 2, result.Unit)} ({Coverage(budget.P, k)})"]
            : ["combined, u_c", "", "", "–", "–", "–", "not known, since a part of it is not"];
        IEnumerable<string[]> parts = budget.Contributions.Select(part => new[]
        {
            part.Name,
            part.Type,
            part.Distribution,
            Digits(part.U, 2, result.Unit),
            part.U is null ? "–" : BudgetLines.Degrees(part.Nu),
            BudgetLines.Share(part.Share),
            part.Note ?? "",
        });
        return new("Uncertainty budget", ["contribution", "type", "distribution", "u", "ν", "share", "as given"], [.. parts, combined]);
    }

    /// <summary>Columns go by the numbers of the rows, since names would not fit.</summary>
    public static Table Of(CorrelationTable table)
    {
        static string Cell(double? r, double? limit) =>
            r is not double value ? "–" : Math.Abs(value) < limit ? $"({Fixed(value, 2)})" : Fixed(value, 2);
        return new(
            "Correlation of the means' type A errors; in brackets where chance may explain it",
            ["", .. table.Channels.Select((_, index) => Fixed(index + 1, 0))],
            [.. table.Channels.Select((name, row) => table.R[row].Zip(table.NoiseLimit[row], Cell).Prepend($"{row + 1}: {name}").ToArray())]);
    }
}
