using System.Text.Json.Serialization;
using Instrument.Service.Budgets;
using Instrument.Statistics;

namespace Instrument.Service.Results;

/// <summary>An analysis with the budget that its channel's type B terms and null give it. The interval stays type A.</summary>
internal record BudgetedAnalysis : Analysis
{
    public BudgetedAnalysis(Analysis analysis)
        : base(analysis) => Budget = (analysis as BudgetedAnalysis)?.Budget;

    /// <summary>Absent where the readings are the only known source of uncertainty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonPropertyOrder(1)]
    public Budget? Budget { get; init; }
}
