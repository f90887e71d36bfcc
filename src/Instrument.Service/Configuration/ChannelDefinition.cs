using Instrument.Acquisition.Scales;
using Instrument.Core.Yaml;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Results;

namespace Instrument.Service.Configuration;

/// <summary>One channel of a stand file.</summary>
/// <param name="Name">Unique in the stand.</param>
/// <param name="Field">Which of the device's readings it takes: a number from 1, or the device's name for it.</param>
internal sealed record ChannelDefinition(string Name, string Field)
{
    public const int DefaultWindow = 4096;

    public static readonly string[] Keys = ["name", "field", "unit", "window", "scale", "limits", "typeB", .. AnalysisKeys.Names];

    /// <summary>Null for the scale's or the device's unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The window's length in slots.</summary>
    public int Window { get; init; } = DefaultWindow;

    public Scaling? Scale { get; init; }

    /// <summary>The scale as it was given.</summary>
    public string? ScaleText { get; init; }

    /// <summary>In the channel's unit.</summary>
    public IReadOnlyList<TypeBTerm> TypeB { get; init; } = [];

    public AnalysisSettings Analysis { get; init; } = new();

    public Limits Limits { get; init; } = new();

    /// <summary>What makes the readings what they are, beside the device.</summary>
    public string Fingerprint => $"{Field}|{Scale?.Fingerprint}";

    public static ChannelDefinition Read(YamlValue entry, int position)
    {
        if (!entry.IsMap)
        {
            return new(entry.Name(), $"{position + 1}");
        }

        return new ChannelDefinition(entry.AllowKeys(Keys).Required("name").Name(), entry["field"]?.Name() ?? $"{position + 1}").With(entry);
    }

    /// <summary>Takes every key of an entry but those that say where the readings come from.</summary>
    public ChannelDefinition With(YamlValue entry) => this with
    {
        Unit = entry["unit"] is { } unit && unit.Text().Length > 0 ? unit.Name() : null,
        Window = entry["window"]?.Integer(2, 1 << 20) ?? Window,
        Scale = entry["scale"] is { } scale ? Scaling.Read(scale) : null,
        ScaleText = entry["scale"] is { } given ? ScaleInverse.TextOf(given) : null,
        TypeB = TypeBTerm.ReadAll(entry["typeB"], $"channel {Name}"),
        Analysis = AnalysisKeys.Read(entry),
        Limits = Limits.Read(entry["limits"]),
    };

    /// <summary>Whether a running channel can take this definition over with its window and run as they are.</summary>
    public bool Continues(ChannelDefinition other) =>
        (Name, Fingerprint, Unit, Window, Analysis.Given) == (other.Name, other.Fingerprint, other.Unit, other.Window, other.Analysis.Given);
}
