using Instrument.Metrology.Budgets;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Verdicts;

namespace Instrument.Metrology.Settings;

/// <summary>One channel of a stand.</summary>
/// <param name="Name">Unique in the stand.</param>
public sealed record ChannelDefinition(string Name)
{
    public const int DefaultWindow = 4096;
    public const int MinWindow = 2;
    public const int MaxWindow = 1 << 20;

    /// <summary>
    /// Which of the device's readings it takes: a number from 1, or the device's name for it. By default its place in the list.
    /// </summary>
    public string? Field { get; init; }

    /// <summary>A label, which converts nothing. Null for the scale's or the device's unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The window's length in slots.</summary>
    public int Window { get; init; } = DefaultWindow;

    public Scaling? Scale { get; init; }

    /// <summary>In the channel's unit.</summary>
    public IReadOnlyList<TypeBTerm> TypeB { get; init; } = [];

    public AnalysisSettings Analysis { get; init; } = new();

    public Limits Limits { get; init; } = new();

    /// <summary>What makes the readings what they are, beside the device. Recordings hold it.</summary>
    public string Fingerprint => $"{Field}|{Scale?.Fingerprint}";

    /// <summary>The unit of its values, given the device's. A scaled reading is no longer in that.</summary>
    public string? UnitFor(string? deviceUnit) => (Unit ?? (Scale is null ? deviceUnit : Scale.Unit)) is { Length: > 0 } unit ? unit : null;

    /// <summary>Whether a running channel can take this definition over with its window and run as they are.</summary>
    public bool IsCompatibleWith(ChannelDefinition other) =>
        (Name, Fingerprint, Unit, Window, Analysis.Given) == (other.Name, other.Fingerprint, other.Unit, other.Window, other.Analysis.Given);
}
