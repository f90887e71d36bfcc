using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Engine.Measuring;

/// <summary>A fresh measurement of one channel.</summary>
/// <param name="Result">What its readings say.</param>
/// <param name="Options">How they were analysed.</param>
public sealed record Measurement(MeasurementResult Result, AnalysisOptions Options)
{
    /// <summary>Readings that came while it went on, invalid ones included.</summary>
    public long Received { get; init; }

    public long Lost { get; init; }

    /// <summary>Why it ended short of its goal; null if it did not.</summary>
    public string? Shortfall { get; init; }

    public bool Reached => Shortfall is null;

    /// <summary>It ended because the readings did.</summary>
    public bool SourceFailed { get; init; }

    /// <summary>Its slots, less the null, with NaN in a hole. Empty where they were too many to keep.</summary>
    public ReadOnlyMemory<double> Readings { get; init; }

    /// <summary>What has taken the readings, where they were too many to keep.</summary>
    public RunningAnalyzer? Streamed { get; init; }

    /// <summary>Its number among the stored measurements; null where nothing is stored.</summary>
    public long? Id { get; init; }

    /// <summary>What was measured, such as a serial number.</summary>
    public string? Item { get; init; }

    /// <summary>The stand's name for what was read.</summary>
    internal string? Channel { get; init; }

    /// <summary>What its budget was drawn up from.</summary>
    internal BudgetNode? Errors { get; init; }

    /// <summary>The object that the program's commands and routes give for it.</summary>
    public MeasurementJson ToJson() => new(Result) { Id = Id, Item = Item, Received = Received, Lost = Lost, Shortfall = Shortfall };

    public override string ToString() => Reached ? Result.ToString() : $"{Result}; {Shortfall}";
}

/// <summary>What is kept with a measurement. The item and the operator are by default the stand's.</summary>
public sealed record MeasurementLabel(string? Item = null, string? Note = null, string? Operator = null)
{
    private const int MaxLength = 2000;

    /// <summary>Throws <see cref="InputException"/> for a text that cannot be kept.</summary>
    public MeasurementLabel Validate()
    {
        foreach ((string key, string? text) in new[] { ("item", Item), ("operator", Operator) })
        {
            if (text is not null && !YamlScalars.IsName(text))
            {
                throw new InputException($"{key}: {StandPlan.NameRule}");
            }
        }

        return Note?.Length > MaxLength ? throw new InputException($"note: it may have {MaxLength} characters at most.") : this;
    }
}
