using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;
using Instrument.Recording;

namespace Instrument.Reports.Measurements;

/// <summary>What is known of the stand that took some readings, from its recording or from a stand file.</summary>
public sealed record StandFacts
{
    private static readonly string[] NetworkSections = ["http", "scpi", "mqtt", "notify"];

    public StandDetails? Details { get; init; }

    /// <summary>The version that recorded.</summary>
    public string? Recorder { get; init; }

    public IReadOnlyDictionary<string, RecordedDevice> Devices { get; init; } = new Dictionary<string, RecordedDevice>();

    /// <summary>The channels that the stand file lists.</summary>
    private RecordedStand? Channels { get; init; }

    /// <summary>The stand file, less the sections about its network, which a customer has no need of.</summary>
    public string? Text { get; init; }

    /// <summary>The stand file that the user named, if it has devices.</summary>
    public (string Path, StandErrorModels Errors)? File { get; init; }

    /// <summary>The settings in force at the end of a period.</summary>
    public static StandFacts Recorded(RecordingReader recording, Period period)
    {
        List<StoredSetting> settings = recording.Settings(period);
        StoredSetting? Last(string kind) => settings.FindLast(setting => setting.Kind == kind);
        StandFacts facts = new()
        {
            Details = Last(SettingKinds.Details)?.Read<StandDetails>(),
            Recorder = Last(SettingKinds.Program)?.Content,
            Devices = settings.Where(setting => setting.Kind == SettingKinds.Device)
                .GroupBy(setting => setting.Name)
                .ToDictionary(device => device.Key, device => device.Last().Read<RecordedDevice>()!),
        };
        return Last(SettingKinds.Stand) is { Content: { Length: > 0 } text } ? facts.WithStandFile(text, "the recorded stand file") : facts;
    }

    /// <summary>With a stand file's text and channels.</summary>
    public StandFacts WithStandFile(string text, string name) =>
        this with { Channels = RecordedStand.Parse(text, name), Text = YamlSections.Without(text, NetworkSections) };

    /// <summary>
    /// How the stand analyses and judges a channel, and the unit of its limits.
    /// </summary>
    /// <param name="name">The channel.</param>
    /// <param name="readingsUnit">It holds where the stand file does not say.</param>
    public (ChannelDefinition? Definition, string? LimitsUnit) Channel(string name, string? readingsUnit)
    {
        string? unit = File?.Errors.Find(name)?.Unit ?? readingsUnit;
        ChannelDefinition? definition = Channels?.Channel(name, unit);
        return (definition, definition?.Unit ?? unit);
    }
}
