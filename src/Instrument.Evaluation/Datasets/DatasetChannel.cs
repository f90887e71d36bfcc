using Instrument.Core;
using Instrument.Files;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Evaluation.Datasets;

/// <summary>One channel of a measurement file or a recording.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Unit">Its unit, if known.</param>
/// <param name="Readings">One for each slot, NaN in holes; empty where they were too many to keep.</param>
/// <param name="Interval">Seconds between slots, if known.</param>
/// <param name="Start">The time of the first slot, if known.</param>
/// <param name="Flags">What the source shows about the readings that their values do not.</param>
public sealed record DatasetChannel(
    string Name, string? Unit, ReadOnlyMemory<double> Readings, double? Interval, DateTime? Start, IReadOnlyList<Flag> Flags)
{
    /// <summary>The readings of a source too large for memory, analysed as they were read.</summary>
    public RunningAnalyzer? Streamed { get; init; }

    /// <summary>Its type B terms, and the null that its readings are net of.</summary>
    public BudgetNode? BudgetNode { get; init; }

    /// <summary>The number of its column in a file, from 1.</summary>
    public int? Column { get; init; }

    /// <summary>The label of its rows, in a file that stacks its channels.</summary>
    public string? Label { get; init; }

    /// <summary>Where each reading stood in its file, if that was asked for.</summary>
    public IReadOnlyList<RowPlace>? Places { get; init; }

    /// <summary>Whether the times in <see cref="Places"/> are truer than the slots.</summary>
    public bool HasStamps { get; init; }

    /// <summary>Readings and holes together; null for a file that was too large to keep.</summary>
    public long? Slots { get => field ?? (Streamed is null ? Readings.Length : null); init; }

    /// <summary>Of a recording's raw readings, before any null.</summary>
    public ReadingHash? RawHash { get; init; }

    /// <summary>The time of the last slot, if known.</summary>
    public DateTime? End
    {
        get =>
            field
                ?? ((Slots - 1) * Interval is { } seconds && seconds < (DateTime.MaxValue - Start)?.TotalSeconds ? Start?.AddSeconds(seconds) : null);
        init;
    }

    /// <summary>With the unit that the user names, which converts nothing.</summary>
    public DatasetChannel WithUnit(string? unit) => unit is null || string.IsNullOrEmpty(Unit) || UnitRules.Factor(Unit, unit) == 1
        ? this with { Unit = unit ?? Unit }
        : throw new InputException(
            $"--unit: the file gives '{Name}' in {Unit}, and a label converts nothing. Leave the option out, or the column.");

    public MeasurementResult Analyze(AnalysisSettings settings)
    {
        AnalysisOptions options = Options(settings);
        Streamed?.Options = options;
        return Result(Streamed?.Analyze() ?? Analyzer.Analyze(Readings.Span, options), options.CoverageProbability);
    }

    public AnalysisOptions Options(AnalysisSettings settings)
    {
        settings.RequireInterval(Interval);
        return settings.RequireUnit(Unit).For(Interval, Unit, Name);
    }

    /// <param name="analysis">Of its readings.</param>
    /// <param name="p">The budget's coverage probability, where the analysis has no interval to take it from.</param>
    public MeasurementResult Result(Analysis analysis, double p = 0.95)
    {
        DateTimeOffset? end = (End ?? Start) is { } last ? new DateTimeOffset(last.Ticks, TimeSpan.Zero) : null;
        return new MeasurementResult(Name, Unit, analysis) { SampleInterval = Interval, Flags = [.. analysis.Flags, .. Flags] }
            .WithBudget(BudgetNode, p, end);
    }
}
