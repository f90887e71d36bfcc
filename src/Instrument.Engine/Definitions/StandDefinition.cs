using Instrument.Core.Stands;
using Instrument.Metrology.Budgets;

namespace Instrument.Engine.Definitions;

/// <summary>What a stand is made of. docs/stand.md describes every part.</summary>
public sealed record StandDefinition(IReadOnlyList<DeviceEntry> Devices)
{
    public StandDetails Details { get; init; } = new("stand", null, null, null);

    /// <summary>The wanted time between results.</summary>
    public TimeSpan Refresh { get; init; } = TimeSpan.FromMilliseconds(250);

    public IReadOnlyList<DerivedDefinition> Derived { get; init; } = [];

    /// <summary>For the formulas of derived channels.</summary>
    public IReadOnlyList<StatedValue> Constants { get; init; } = [];

    public RecordingSettings Recording { get; init; } = new();

    /// <summary>It may have no device, as while it is being set up.</summary>
    public bool MayBeEmpty { get; init; }

    /// <summary>The stand file that it was read from, for the recording.</summary>
    public string? Text { get; init; }

    /// <summary>What the stand knows of its channels' errors before any device has answered.</summary>
    public StandErrorModels ErrorModels() => StandPlan.From(this).ErrorModels();
}
