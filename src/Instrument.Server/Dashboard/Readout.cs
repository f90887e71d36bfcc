using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Server.Dashboard;

/// <summary>The type A half-width beside the textbook one, Student's t times s/√n.</summary>
/// <param name="Ours">The first, as text.</param>
/// <param name="Naive">The second.</param>
/// <param name="Ratio">The first over the second.</param>
/// <param name="Remark">That ratio in words.</param>
internal sealed record NaiveRatio(string Ours, string Naive, double Ratio, string Remark)
{
    // On independent readings ours is somewhat wider too, since a record cannot rule slow noise out. That is no fault of s/√n.
    private const double Telling = 2;

    public static NaiveRatio? Of(Analysis result, string? unit = null)
    {
        if (result is not { Interval: { } interval, UNaive: double naive and > 0 })
        {
            return null;
        }

        double textbook = CoverageFactor.Student(interval.P, result.N - 1) * naive;
        double ratio = interval.HalfWidth / textbook;
        string remark = ratio >= Telling ? $"{Digits(ratio, 2)}× too small" : ratio <= 1 / Telling ? $"{Digits(1 / ratio, 2)}× too large" : "";
        return new($"± {Digits(interval.HalfWidth, 2, unit)}", $"± {Digits(textbook, 2, unit)}", ratio, remark);
    }
}

/// <summary>A flag, with a name of a word or two for where its sentence has no room.</summary>
internal sealed record FlagLabel(string Code, string Label)
{
    public static FlagLabel Of(Flag flag) => new(flag.Code, flag.Code switch
    {
        "too-short" => "Too few readings",
        "constant" => "Readings do not vary",
        "quantised" => "Limited by resolution",
        "drift" => "Drifting",
        "step" => "Level has stepped",
        "settling" => "Still settling",
        "flicker" => "Slow wander",
        "anticorrelated" => "Readings alternate",
        "non-normal" => "Not normally distributed",
        "gaps" => "Readings missing",
        "overload" => "Overloads",
        "irregular-sampling" => "Uneven sampling",
        "stale" => "Readings have stopped",
        "methods-disagree" => "Methods disagree",
        "outside-data-sheet" => "Outside the data sheet",
        "calibration-due" => "Calibration is due",
        "null-uncertain" => "Null is uncertain",
        "fault" => "Cannot be analysed",
        "formula" => "Formula needs a look",
        var code => char.ToUpperInvariant(code[0]) + code[1..].Replace('-', ' '),
    });
}

/// <summary>A result as a display shows it. The browser rounds nothing, so its digits are those of the terminal and the report.</summary>
internal sealed record Readout(string Value, string Uncertainty, string Unit, string Coverage,
    string Counts, NaiveRatio? Comparison, IReadOnlyList<FlagLabel> Flags)
{
    /// <summary>What follows the uncertainty, such as <c>µV (0.25 ppm)</c>.</summary>
    public string UncertaintyUnit { get; private init; } = "";

    public static Readout From(MeasurementResult result)
    {
        (StatedUncertainty? stated, string? unit) = (result.KnownUncertainty, result.Unit);

        (string value, string? ofValue, string? u, string? ofU) = result.Mean is double mean ? Parts(mean, stated?.Expanded ?? 0, unit)
            : ("–", unit, null, null);
        string? relative = Relative(stated?.Expanded ?? 0, result.Mean ?? 0, unit);
        return new(
            value,
            u is null ? "" : $"± {u}",
            ofValue ?? "",
            stated is not null ? $"{Notation.Coverage(stated.P, stated.K)}, {stated.Kind}" : result.Mean is null ? "no valid readings" : "no uncertainty",
            Notation.Counts(result.TypeA.Interval?.NEff, result.N),
            NaiveRatio.Of(result.TypeA, unit),
            [.. result.Warnings.Select(FlagLabel.Of)])
        {
            UncertaintyUnit = $"{ofU}{(relative is null ? "" : $" ({relative})")}".Trim(),
        };
    }
}
