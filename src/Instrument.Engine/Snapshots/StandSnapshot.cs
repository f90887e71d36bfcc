using Instrument.Acquisition.Devices;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Engine.Snapshots;

/// <summary>A stand at one moment.</summary>
/// <param name="Definition">The definition in force.</param>
/// <param name="Time">When it was put together.</param>
/// <param name="Channels">Those of the devices, then the derived ones.</param>
/// <param name="Devices">In the order of the definition.</param>
/// <param name="Alarms">Those in force, oldest first.</param>
public sealed record StandSnapshot(
    StandDefinition Definition,
    DateTimeOffset Time,
    IReadOnlyList<ChannelSnapshot> Channels,
    IReadOnlyList<DeviceSnapshot> Devices,
    IReadOnlyList<Alarm> Alarms)
{
    public string Name => Definition.Details.Name;

    /// <summary>The seconds from one refresh to the next, as achieved.</summary>
    public double RefreshInterval { get; init; }

    /// <summary>The analysis takes clearly longer than the definition wants.</summary>
    public bool IsBehind => RefreshInterval > 1.5 * Definition.Refresh.TotalSeconds;

    /// <summary>Null where recording is off.</summary>
    public RecordingSnapshot? Recording { get; init; }

    /// <summary>Events since the start.</summary>
    public long EventCount { get; init; }

    /// <summary>When the analysis behind it ended, in the stand's monotonic seconds.</summary>
    internal double RefreshedAt { get; init; }

    /// <summary>The seconds after <see cref="RefreshedAt"/> from which its results are old.</summary>
    internal double Lifetime => Math.Max(5, 3 * RefreshInterval);

    public ChannelSnapshot? Find(string channel) => Channels.FirstOrDefault(found => found.Name == channel);

    /// <summary>Of the windows' means; by default of the first channels that fit the table.</summary>
    public CorrelationTable Correlate(IEnumerable<ChannelSnapshot>? channels = null) => CorrelationTable.From((channels ?? Channels).Select(
        channel => new TimedSlots(
            channel.Name, channel.Slots.Prepare(out _), channel.Slots.Options, (channel.Slots.Newest - Time)?.TotalSeconds)));

    internal StandSnapshot AsStale(string problem, DateTimeOffset now)
    {
        Flag flag = new(FlagCodes.Stale, problem);
        IEnumerable<Alarm> others = Alarms.Where(alarm => alarm is not { Kind: AlarmKind.Stale, Channel: null });
        return this with
        {
            Channels = [.. Channels.Select(channel => channel.AsStale(flag))],
            Alarms = [.. others, new Alarm(AlarmKind.Stale, problem, Alarms.Except(others).FirstOrDefault()?.Since ?? now, null, null)],
        };
    }
}

/// <param name="Entry">Its definition.</param>
/// <param name="Identity">What it calls itself, if it has said.</param>
/// <param name="State">How it is doing.</param>
/// <param name="Message">What happened to it last, and what to do.</param>
public sealed record DeviceSnapshot(DeviceEntry Entry, string? Identity, DeviceState State, string Message)
{
    public string Name => Entry.Name;

    /// <summary>Whether it has said what it is since it was started.</summary>
    public bool HasAnswered { get; init; }

    /// <summary>The nominal seconds per reading, or else the measured ones.</summary>
    public double? SampleInterval { get; init; }

    /// <summary>The standard deviation of the readings' times, in seconds.</summary>
    public double? Jitter { get; init; }

    /// <summary>Lines or frames that could not be read.</summary>
    public long Garbled { get; init; }
}

/// <param name="Bytes">Its size on the disk.</param>
/// <param name="LostReadings">Readings that were measured and will never be in it.</param>
/// <param name="LostEntries">Results and events of which the same is true.</param>
public sealed record RecordingSnapshot(long Bytes, long LostReadings, long LostEntries);
