using System.Text.Json.Serialization;
using Instrument.Service.Alarms;
using Instrument.Service.Channels;

namespace Instrument.Service.Stands;

/// <summary>The whole stand at one moment.</summary>
/// <param name="Channels">In the stand file's order.</param>
/// <param name="Stand">The stand's name.</param>
/// <param name="Time">Now, by the stand's clock.</param>
/// <param name="RefreshInterval">The seconds between results, as achieved.</param>
/// <param name="Behind">The machine cannot give results as often as asked. No reading is lost by that.</param>
/// <param name="Devices">Each device's state.</param>
/// <param name="Alarms">The alarms that are raised.</param>
/// <param name="Recording">Null where recording is off.</param>
/// <param name="EventCount">The number of events since the start; when it goes up, there is a new one to fetch.</param>
internal sealed record StandResult(
    IReadOnlyList<LiveResult> Channels,
    string Stand,
    DateTimeOffset Time,
    double RefreshInterval,
    bool Behind,
    IReadOnlyList<DeviceResult> Devices,
    IReadOnlyList<Alarm> Alarms,
    RecordingResult? Recording,
    long EventCount);

/// <summary>A device's state, with the interval and jitter in seconds, and the number of lines or frames that could not be read.</summary>
internal sealed record DeviceResult(
    string Name, string Profile, string Port, string? Identity, string State, string Message, double? SampleInterval, double? Jitter, long Garbled)
{
    [JsonIgnore]
    public bool IsUp => State == "running";
}

/// <summary>The recording's size, and what it will never hold because the disk was full, failing or too slow.</summary>
internal sealed record RecordingResult(long Bytes, long LostReadings, long LostEntries);
