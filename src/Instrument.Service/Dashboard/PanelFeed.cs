using System.Text.Json;
using Instrument.Service.Alarms;
using Instrument.Service.Results;
using Instrument.Service.Stands;

namespace Instrument.Service.Dashboard;

/// <summary>The whole overview at one moment. With <paramref name="Stalled"/> the service answers, but has ceased to work results out.</summary>
internal sealed record Panel(
    string Stand, string? DeviceUnderTest, DateTimeOffset Time, bool Stalled, bool Behind, bool Records, long EventCount,
    IReadOnlyList<DeviceResult> Devices, IReadOnlyList<Alarm> Alarms, IReadOnlyList<Tile> Tiles);

/// <summary>
/// What every open dashboard asks for, over and over. It is made once for all of them, and not at all while none is open.
/// They ask rather than listen to a stream because a browser has six connections to a host, and a seventh window would hang.
/// </summary>
internal sealed class PanelFeed
{
    private static readonly TimeSpan Freshness = TimeSpan.FromMilliseconds(400);

    private readonly Lock _gate = new();
    private readonly Stand _stand;
    private long _refreshed;
    private (long Time, byte[] Json)? _made;

    public PanelFeed(Stand stand)
    {
        (_stand, _refreshed) = (stand, stand.Time.GetTimestamp());
        stand.Results.Subscribe(_ => Volatile.Write(ref _refreshed, stand.Time.GetTimestamp()));
    }

    public byte[] Json()
    {
        lock (_gate)
        {
            if (_made is not { } made || _stand.Time.GetElapsedTime(made.Time) > Freshness)
            {
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(Make(), ResultJson.Options);
                _made = made = (_stand.Time.GetTimestamp(), json);
            }

            return made.Json;
        }
    }

    private Panel Make()
    {
        StandResult result = _stand.Result;
        bool stalled = _stand.Time.GetElapsedTime(Volatile.Read(ref _refreshed)).TotalSeconds > Math.Max(5, 4 * result.RefreshInterval);
        return new(
            result.Stand, _stand.Definition.Details.DeviceUnderTest, result.Time, stalled, result.Behind, result.Recording is not null, result.EventCount,
            result.Devices, result.Alarms, [.. _stand.Channels.Select(Tile.Of)]);
    }
}
