using Instrument.Core.Stands;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Verdicts;

namespace Instrument.Metrology.Json;

/// <summary>
/// The circumstances of a stored measurement: with its readings, all that its result was worked out from. It is stored as JSON.
/// </summary>
/// <param name="Program">The version that measured.</param>
/// <param name="Stand">The stand's details at the time.</param>
/// <param name="Devices">The instruments behind its readings, by name.</param>
/// <param name="Goal">When it was to end.</param>
/// <param name="Limits">What it was judged by.</param>
/// <param name="Analysis">The analysis keys that were given.</param>
/// <param name="Budget">Its type B terms and null.</param>
public sealed record MeasurementContext(
    string Program,
    StandDetails Stand,
    IReadOnlyDictionary<string, RecordedDevice> Devices,
    Goal Goal,
    Limits Limits,
    IReadOnlyDictionary<string, string> Analysis,
    BudgetJson Budget)
{
    /// <summary>When its first reading was taken.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Its result in one line, as it was shown.</summary>
    public string Statement { get; init; } = "";
}

/// <summary>A <see cref="BudgetNode"/> as it is stored.</summary>
public sealed record BudgetJson(string Name, ErrorModel Model, NullOffset? Zero, double? Value, IReadOnlyList<BudgetJson> Inputs)
{
    public static BudgetJson From(BudgetNode node) =>
        new(node.Name, node.Model, node.Zero, double.IsFinite(node.Value) ? node.Value : null, [.. node.Inputs.Select(From)]);

    public BudgetNode ToNode() => new(Name, Model, Zero, Value ?? double.NaN, [.. Inputs.Select(input => input.ToNode())]);
}
