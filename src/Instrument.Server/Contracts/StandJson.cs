using System.Text.Json.Serialization;
using Instrument.Core.Json;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Json;

namespace Instrument.Server.Contracts;

/// <summary>The JSON of a stand. Programs rely on these names.</summary>
public sealed record StandJson(
    IReadOnlyList<LiveChannelJson> Channels,
    string Stand,
    DateTimeOffset Time,
    double RefreshInterval,
    bool Behind,
    IReadOnlyList<DeviceJson> Devices,
    IReadOnlyList<AlarmJson> Alarms,
    RecordingJson? Recording,
    long EventCount)
{
    public static StandJson From(StandSnapshot stand) => new(
        [.. stand.Channels.Select(channel => new LiveChannelJson(channel))],
        stand.Name,
        stand.Time,
        stand.RefreshInterval,
        stand.IsBehind,
        [.. stand.Devices.Select(DeviceJson.From)],
        [.. stand.Alarms.Select(AlarmJson.From)],
        stand.Recording is { } recording ? new(recording.Bytes, recording.LostReadings, recording.LostEntries) : null,
        stand.EventCount);
}

/// <summary>A live channel: its window's result, with its run's inside.</summary>
public sealed record LiveChannelJson : ChannelJson
{
    private readonly ChannelSnapshot _channel;

    public LiveChannelJson(ChannelSnapshot channel)
        : base(channel.Window) => _channel = channel;

    public string Device => _channel.Device;

    public string State => _channel.State.Word();

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Formula => _channel.Formula;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NullOffset? Zero => _channel.Zero;

    public DateTimeOffset? Time => _channel.Window.Until;

    public int Window => _channel.Definition.Window;

    public long Received => _channel.Received;

    public long Invalid => _channel.Invalid;

    public long Lost => _channel.Lost;

    public ConformityJson? Conformity => ConformityJson.From(_channel.Conformity);

    public IReadOnlyList<string> Alarms => [.. _channel.Alarms.Select(kind => kind.Word())];

    public DateTimeOffset? RunSince => _channel.Run.Since;

    [JsonPropertyOrder(1)]
    public AnalysisJson Run => new(_channel.Run);
}

public sealed record DeviceJson(
    string Name, string Profile, string Port, string? Identity, string State, string Message, double? SampleInterval, double? Jitter, long Garbled)
{
    public static DeviceJson From(DeviceSnapshot device) => new(
        device.Name,
        device.Entry.Device.Profile.Name,
        device.Entry.Device.Port,
        device.Identity,
        device.State.Word(),
        device.Message,
        device.SampleInterval,
        device.Jitter,
        device.Garbled);
}

public sealed record AlarmJson(string Kind, string Text, DateTimeOffset Since, string? Channel, string? Device)
{
    public static AlarmJson From(Alarm alarm) => new(alarm.Kind.Word(), alarm.Text, alarm.Since, alarm.Channel, alarm.Device);
}

public sealed record RecordingJson(long Bytes, long LostReadings, long LostEntries);
