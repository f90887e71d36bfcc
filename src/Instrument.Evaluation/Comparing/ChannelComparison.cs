using Instrument.Evaluation.Fitting;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Evaluation.Comparing;

/// <summary>One channel's comparison, with what the user calls its two sides.</summary>
public sealed record ChannelComparison(string Name, string? Unit, string A, string B, double P, Comparison Result)
{
    /// <summary>What the type B errors leave in the difference, as a standard uncertainty; null if there are none.</summary>
    public double? TypeB { get; init; }

    public string Heading => $"{Name}: {B} − {A} = {Write(Result.Difference)} ({Coverage(P, Result.Difference.K)})";

    public IEnumerable<(string Label, string Text)> Lines()
    {
        Estimate difference = Result.Difference;
        string most = Digits(Math.Abs(difference.Value) + difference.HalfWidth, 2, Unit);
        yield return ("answer", (Result.Differs ? $"{B} is {(difference.Value > 0 ? "higher" : "lower")} than {A}"
            : $"no difference is shown, but one of up to {most} may be there")
            + $" (En = {Digits(Result.En, 2)})");
        yield return ("means",
            $"{A}: {Matching(Result.A, difference.HalfWidth, Unit)}; {B}: {Matching(Result.B, difference.HalfWidth, Unit)}");
        if (Result.Changes > 0)
        {
            yield return ("turns", $"{Result.Changes} changes; {Result.Settling} readings left out after each, while they settle");
        }

        if (Result.A * Result.B < 0 && Result.Offset is { } offset)
        {
            yield return ("reversal", $"half the difference {Write(difference.Times(0.5))}; offset {Write(offset)}");
        }

        if (TypeB is double u)
        {
            yield return ("type B", u == 0 ? "shared, and cancels" : $"u = {Digits(u, 2, Unit)} does not cancel, and is in U");
        }
    }

    public ComparisonJson ToJson() =>
        new(Name, Unit, P, new(A, Result.A), new(B, Result.B), new(Result.Difference), Result.En, Result.Differs, Result.Flags)
        {
            TypeB = TypeB,
            HalfDifference = Result.Changes > 0 ? new(Result.Difference.Times(0.5)) : null,
            Offset = Result.Offset is { } offset ? new(offset) : null,
            Settling = Result.Changes > 0 ? Result.Settling : null,
        };

    private string Write(Estimate estimate) => PlusMinus(estimate.Value, estimate.HalfWidth, Unit);
}

public sealed record SideJson(string Label, double Mean);

/// <summary>The JSON of a comparison. Programs rely on these names.</summary>
public sealed record ComparisonJson(
    string Name, string? Unit, double P, SideJson A, SideJson B, EstimateJson Difference, double En, bool Differs,
        IReadOnlyList<Flag> Flags)
{
    public double? TypeB { get; init; }

    public EstimateJson? HalfDifference { get; init; }

    public EstimateJson? Offset { get; init; }

    public int? Settling { get; init; }
}
