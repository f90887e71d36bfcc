using System.Text.Json;
using System.Text.RegularExpressions;
using Instrument.Core.Time;
using Instrument.Core.Yaml;
using Instrument.Recording;
using Instrument.Service.Configuration;
using Instrument.Service.Results;
using Instrument.Service.Stands;

namespace Instrument.Service.Reports;

/// <summary>What is known of the stand that took some readings, from its recording or from a stand file.</summary>
internal sealed partial record StandFacts
{
    public StandDetails? Details { get; init; }

    /// <summary>The version that recorded.</summary>
    public string? Recorder { get; init; }

    public IReadOnlyDictionary<string, RecordedDevice> Devices { get; init; } = new Dictionary<string, RecordedDevice>();

    /// <summary>The channels that the stand file lists.</summary>
    public IReadOnlyList<ChannelDefinition> Channels { get; init; } = [];

    /// <summary>The stand file, less the sections about its network, which a customer has no need of.</summary>
    public string? Text { get; init; }

    /// <summary>The stand file that the user named, if it has devices.</summary>
    public (string Path, StandDefinition Definition)? File { get; init; }

    /// <summary>The settings in force at the end of a period.</summary>
    public static StandFacts Recorded(RecordingReader recording, Period period)
    {
        List<StoredSetting> settings = recording.Settings(period);
        string? Last(string kind) => settings.FindLast(setting => setting.Kind == kind)?.Content;
        StandFacts facts = new()
        {
            Details = Last("details") is { } details ? JsonSerializer.Deserialize<StandDetails>(details, ResultJson.Options) : null,
            Recorder = Last("program"),
            Devices = settings.Where(setting => setting.Kind == "device").GroupBy(setting => setting.Name)
                .ToDictionary(device => device.Key, device => JsonSerializer.Deserialize<RecordedDevice>(device.Last().Content, ResultJson.Options)!),
        };

        // Not loaded as a stand: the profiles that it names may be on another machine.
        return Last("stand") is not { } text ? facts : facts with
        {
            Text = NetworkSection().Replace(text, ""),
            Channels = ChannelsOf(YamlFile.Parse(text, "the recorded stand file")),
        };
    }

    /// <summary>A stand file, which here needs no devices.</summary>
    public static StandFacts Load(string path)
    {
        YamlValue yaml = YamlFile.Load(path).AllowKeys(StandDefinition.Keys);
        StandDefinition? stand = yaml["devices"] is null ? null : StandDefinition.Load(path);
        return new()
        {
            // The default name is this machine's, which need not be the one that measured.
            Details = StandDetails.Read(yaml) with { Name = yaml["name"]?.Text() ?? "" },
            Devices = (stand?.Devices ?? []).ToDictionary(entry => entry.Name, entry => new RecordedDevice(
                entry.Device.Profile.Name, entry.Device.Profile.Title, entry.Device.Port, null, entry.Device.Interval, entry.Certificate, entry.Device.Profile.Text)),
            Channels = ChannelsOf(yaml),
            Text = stand is null ? null : NetworkSection().Replace(stand.Text, ""),
            File = stand is null ? null : (path, stand),
        };
    }

    public ChannelDefinition? Channel(string name) => Channels.FirstOrDefault(channel => channel.Name == name);

    private static ChannelDefinition[] ChannelsOf(YamlValue stand) =>
    [
        .. stand["devices"]?.Items().SelectMany(device => device["channels"]?.Items().Select(ChannelDefinition.Read) ?? []) ?? [],
        .. stand["derived"]?.Entries().Where(entry => entry.IsMap).Select(entry => new ChannelDefinition(entry.Key, "").With(entry)) ?? [],
    ];

    [GeneratedRegex(@"^(http|scpi|mqtt):.*\n?(([ \t].*|\r?)(\n|\z))*", RegexOptions.Multiline)]
    private static partial Regex NetworkSection();
}
