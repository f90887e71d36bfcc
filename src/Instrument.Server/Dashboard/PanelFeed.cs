using System.Runtime.CompilerServices;
using System.Text.Json;
using Instrument.Core.Json;
using Instrument.Engine;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Server.Contracts;
using Instrument.Server.Http;

namespace Instrument.Server.Dashboard;

/// <summary>The whole overview at one moment. With <paramref name="Stalled"/> the service answers, but has ceased to work results out.</summary>
internal sealed record Panel(
    string Stand,
    string? DeviceUnderTest,
    DateTimeOffset Time,
    bool Stalled,
    bool Behind,
    bool Records,
    long EventCount,
    IEnumerable<DeviceJson> Devices,
    IEnumerable<AlarmJson> Alarms,
    IEnumerable<Tile> Tiles)
{
    private static readonly Guid ThisProcess = Guid.NewGuid();

    /// <summary>Differs after a restart, when the count of events may by chance be the same.</summary>
    public Guid Start { get; } = ThisProcess;

    /// <summary>What a calibration has taken from the stand, while one runs.</summary>
    public string? Loan { get; init; }

    public static Panel From(StandSnapshot stand) => new(
        stand.Name,
        stand.Definition.Details.DeviceUnderTest,
        stand.Time,
        stand.Alarms.Any(alarm => alarm is { Kind: AlarmKind.Stale, Channel: null }),
        stand.IsBehind,
        stand.Recording is not null,
        stand.EventCount,
        stand.Devices.Select(DeviceJson.From).Select(device => device with { Message = ClientWording.Of(device.Message) }),
        stand.Alarms.Select(AlarmJson.From).Select(alarm => alarm with { Text = ClientWording.Of(alarm.Text) }),
        stand.Channels.Select(Tile.From));
}

/// <summary>
/// What every open dashboard asks for, over and over. It is made once for all of them, and not at all while none is open.
/// They ask rather than listen to a stream because a browser has six connections to a host, and a seventh window would hang.
/// </summary>
internal sealed class PanelFeed(Stand stand, Func<string?> loan)
{
    private readonly ConditionalWeakTable<StandSnapshot, Lazy<byte[]>> _made = [];

    public byte[] Json() => _made.GetValue(
        stand.Snapshot, key => new(() => JsonSerializer.SerializeToUtf8Bytes(Panel.From(key) with { Loan = loan() }, JsonStyle.Options))).Value;
}
