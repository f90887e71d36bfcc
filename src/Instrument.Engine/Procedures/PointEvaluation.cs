using Instrument.Engine.Measuring;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Engine.Procedures;

/// <summary>What was read at one point.</summary>
/// <param name="Set">What the source said that it was set to, or else the nominal value.</param>
/// <param name="Unit">The item's.</param>
/// <param name="ReferenceUnit">The reference's.</param>
/// <param name="Factor">Turns the second into the first; null where they are of different kinds.</param>
/// <param name="Time">When it ended.</param>
internal sealed record PointReadings(double Set, string? Unit, string? ReferenceUnit, double? Factor, DateTimeOffset Time)
{
    public double? Typed { get; init; }

    public Measurement? Item { get; init; }

    public Measurement? Reference { get; init; }

    /// <summary>The item less the reference, reading by reading.</summary>
    public Measurement? Difference { get; init; }

    public ErrorModel? SourceErrors { get; init; }

    public IReadOnlyList<AmbientValue> Ambient { get; init; } = [];

    public IReadOnlyList<UsedInstrument> Instruments { get; init; } = [];
}

/// <summary>Works a point's error, budget and verdict out of its readings.</summary>
internal sealed class PointEvaluation(CalibrationPlan plan, CalibrationStep step, PointReadings read)
{
    private const double DefaultP = 0.95;

    // Flags after which a mean may be wrong by more than its uncertainty.
    private static readonly string[] Doubts =
    [
        FlagCodes.Overload, FlagCodes.OutOfRange, FlagCodes.Step, FlagCodes.Settling, FlagCodes.Formula,
        "shortfall", "reference-unknown", "resolution-unknown",
    ];

    private readonly List<Flag> _flags = [];

    /// <summary>The measurement whose goal ended the point.</summary>
    private Measurement? Leading => read.Difference ?? read.Item ?? read.Reference;

    /// <param name="evaluated">The readings behind the point, with its result, to be stored; null where there are none.</param>
    public CalibrationPoint Evaluate(out Measurement? evaluated)
    {
        double? reference = read.Reference is null ? read.Set : read.Reference.Result.Mean;
        double? reading = read.Typed ?? read.Item?.Result.Mean;
        (BudgetNode item, BudgetNode standard) = (ItemNode(reading), ReferenceNode(reference));
        if (Leading?.Shortfall is { } why)
        {
            _flags.Add(new("shortfall", $"The measurement ended short of its goal: {why.TrimEnd('.')}."));
        }

        CalibrationPoint point = new(step.Place, read.Time, read.Unit, read.ReferenceUnit)
        {
            N = Leading?.Result.N ?? 0,
            IsShort = Leading?.Reached == false,
            Ambient = read.Ambient,
            Instruments = read.Instruments,
        };
        return read.Factor is { } factor
            ? Compare(point, factor, reading, reference * factor, (item, standard), out evaluated)
            : Sweep(point with { Reading = reading, Reference = reference }, item, standard, out evaluated);
    }

    // A value without scatter of its own: all of its uncertainty is type B.
    private static Analysis Exact(double? value) => new() { N = 2, S = 0, Mean = value };

    private static BudgetNode WithoutDataSheet(BudgetNode node) => node with
    {
        Model = node.Model.WithTerms([], keepDataSheet: false) with { Due = null },
        Inputs = [.. node.Inputs.Select(WithoutDataSheet)],
    };

    private CalibrationPoint Compare(
        CalibrationPoint point, double factor, double? reading, double? reference, (BudgetNode Item, BudgetNode Standard) nodes, out Measurement? evaluated)
    {
        double? error = read.Difference is null ? reading - reference : read.Difference.Result.Mean;
        Analysis analysis = (read.Difference ?? read.Item)?.Result.TypeA ?? Scaled(read.Reference?.Result.TypeA, factor) ?? Exact(error);
        ErrorModel model = new() { Formula = Invariant($"reading - {factor:R} * reference") };
        BudgetNode node =
            new("error", model, null, double.NaN, [nodes.Item with { Name = "reading" }, nodes.Standard with { Name = "reference" }]);
        MeasurementResult result = ResultOf("error", read.Unit, analysis with { Mean = error }, node);
        evaluated = ToStore(result, node, read.Difference is not null || read.Item is null ? 0 : reference ?? 0);
        point = point with
        {
            ReferenceUnit = read.Unit,
            Reference = reference,

            // Cleaned apart, the two means need not differ by exactly the error.
            Reading = reference + error,
            Error = error,
            Uncertainty = PointUncertainty.From(result),
            Flags = FlagsOf(result),
            ToleranceText = step.Tolerance?.Text,
        };
        if (step.Tolerance?.At(reference ?? 0, read.Unit) is not { } tolerance)
        {
            return point;
        }

        // The mean of readings that are still on their way says little about where they will end.
        bool isMoving = analysis.Levels is { } levels && levels.Highest - levels.Lowest > tolerance / 4;
        return point.JudgedBy(tolerance, plan.Rule, isMoving || point.Flags.Any(flag => Doubts.Contains(flag.Code)));
    }

    private CalibrationPoint Sweep(CalibrationPoint point, BudgetNode item, BudgetNode standard, out Measurement? evaluated)
    {
        MeasurementResult response = ResultOf("reading", read.Unit, read.Item?.Result.TypeA ?? Exact(point.Reading), item);
        MeasurementResult applied =
            ResultOf("reference", read.ReferenceUnit, read.Reference?.Result.TypeA ?? Exact(point.Reference), standard);
        evaluated = ToStore(response, item, 0);
        return point with
        {
            Uncertainty = PointUncertainty.From(response),
            ReferenceUncertainty = PointUncertainty.From(applied),
            Flags = [.. FlagsOf(response).Concat(applied.Warnings).DistinctBy(flag => flag.Code)],
        };
    }

    private static Analysis? Scaled(Analysis? analysis, double factor) => analysis?.Interval is { } interval
        ? analysis with { Interval = interval with { U = interval.U * factor, HalfWidth = interval.HalfWidth * factor } }
        : analysis;

    private MeasurementResult ResultOf(string name, string? unit, Analysis analysis, BudgetNode node) =>
        new MeasurementResult(name, unit, analysis)
        {
            SampleInterval = Leading?.Result.SampleInterval,
            Since = Leading?.Result.Since,
            Until = Leading?.Result.Until
        }
            .WithBudget(node, Leading?.Options.CoverageProbability ?? DefaultP, read.Time);

    private Measurement? ToStore(MeasurementResult result, BudgetNode node, double offset) => (read.Difference ?? read.Item) is { } measured
        ? measured with
        {
            Result = result with { Flags = FlagsOf(result) },
            Errors = node,
            Readings = measured.Readings.ToArray().Select(value => value - offset).ToArray(),
        }
        : null;

    // How the readings arrived is in the leading measurement's flags, but so is a budget that is not this one.
    private Flag[] FlagsOf(MeasurementResult result)
    {
        string[] arrival = [FlagCodes.Overload, FlagCodes.Gaps, FlagCodes.IrregularSampling, FlagCodes.Formula, FlagCodes.NewRun];
        return
        [
            .. _flags.Concat(Leading?.Result.Flags.Where(flag => arrival.Contains(flag.Code)) ?? [])
            .Concat(result.Warnings)
            .DistinctBy(flag => flag.Code),
        ];
    }

    // The item's data sheet is what is being tested, so it is no part of the uncertainty.
    private BudgetNode ItemNode(double? reading)
    {
        if (read.Item is { } item)
        {
            return WithResolution(WithoutDataSheet(item.Errors!), item) with { Value = reading ?? double.NaN };
        }

        TypeBTerm display =
            TypeBTerm.Uniform("resolution", step.Resolution!.ChangeIn(read.Unit) / 2) with { Source = "resolution of the item" };
        return new("reading", new() { Terms = [display] }) { Value = reading ?? double.NaN };
    }

    private BudgetNode ReferenceNode(double? value)
    {
        BudgetNode node = read.Reference is { } channel
            ? WithResolution(channel.Errors!, channel)
            : new("reference", (read.SourceErrors ?? new()).WithTerms(step.TypeB, keepDataSheet: true));
        if (node.All.All(one => one.Model.Terms.Count == 0))
        {
            _flags.Add(read.Reference is null
                ? new(
                    "reference-unknown",
                    "The uncertainty of the set value is not known, so U is incomplete; give the plan a 'reference' or 'typeB'.")
                : new(
                    "reference-type-a",
                    "The reference has no type B term, so U covers only the comparison with it; give its channel 'typeB'."));
        }

        return node with { Value = value ?? double.NaN };
    }

    // A display that stands still hides up to half a step, and noise on the other channel does not reveal it.
    private BudgetNode WithResolution(BudgetNode node, Measurement measured)
    {
        Analysis own = measured.Result.TypeA;
        if (own.Interval is { Method: "resolution" } interval && !ReferenceEquals(measured, Leading))
        {
            TypeBTerm term = TypeBTerm.Uniform("resolution", interval.U * Math.Sqrt(3)) with { Source = $"resolution of {node.Name}" };
            return node with { Model = node.Model.WithTerms([term], keepDataSheet: true) };
        }

        if (own is { N: >= 2, S: 0, Interval: null } && node.Model.Terms.Count == 0)
        {
            _flags.Add(
                new(
                    "resolution-unknown",
                    $"Every reading of {node.Name} was the same, so U is incomplete; give the channel its 'resolution'."));
        }

        return node;
    }
}
