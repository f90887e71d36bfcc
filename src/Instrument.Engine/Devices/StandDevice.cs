using System.Buffers;
using System.Reactive.Linq;
using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Runs;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Engine.Views;
using Instrument.Engine.Wiring;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Settings;

namespace Instrument.Engine.Devices;

/// <summary>What a device tells its stand through.</summary>
internal sealed record StandParts(
    ChannelSet Channels, RunKeeper Runs, Journal Journal, AlarmBoard Alarms, StandTime Time, StandRecorder? Recorder);

/// <summary>A running device: it scales what the device reports and passes it to its channels. The loop owns it.</summary>
internal sealed class StandDevice : IDeviceObserver
{
    // A channel takes about half a megabyte, and a wrong separator can make thousands of fields.
    private const int MaxUnlisted = 512;

    private readonly StandParts _stand;
    private readonly GapLog _gaps;
    private LiveChannel[] _channels = [];
    private (int Field, LiveChannel Channel, Scaling? Scale)[] _routes = [];
    private string? _misfit;
    private string? _failure;
    private long _garbled;
    private bool _toldDowntime;
    private DateTimeOffset _afterLastReading;

    public StandDevice(DeviceEntry entry, Func<IRunningDevice> start, StandParts stand)
    {
        (Entry, _stand, _afterLastReading) = (entry, stand, stand.Time.UtcNow);
        Running = start();
        _gaps = new GapLog(entry.Name, stand.Journal, stand.Time);
        Status = SourceStatus.Connecting with { Timeout = entry.Device.Timeout };
        Arrange(stand.Time.UtcNow);
    }

    public DeviceEntry Entry { get; private set; }

    public IRunningDevice Running { get; }

    public DeviceInfo? Info { get; private set; }

    public SourceStatus Status { get; private set; }

    public DeviceSnapshot Snapshot => new(Entry, Info?.Identity, Status.State, Status.Message)
    {
        HasAnswered = Info is not null,
        SampleInterval = Status.Interval,
        Jitter = Status.Sampling?.Jitter,
        Garbled = _garbled,
    };

    /// <summary>What a record needs to know of it.</summary>
    public RecordedDevice Described => Entry.Describe(Info?.Identity, Info?.Interval);

    /// <summary>Takes an edited entry for the same device, which goes on reading.</summary>
    public void Apply(DeviceEntry entry)
    {
        Entry = entry;
        Arrange(_stand.Time.UtcNow);
    }

    /// <param name="last">The device has stopped.</param>
    public void Pump(bool last = false)
    {
        Running.Drain(this);
        _gaps.Tell(now: last);
        string? absence = Info is null && _failure is not null ? $"The device has not answered since the start. {_failure}" : null;
        _stand.Alarms.Set(AlarmKind.Device, absence ?? _misfit, device: Entry.Name);
    }

    public void OnInfo(DeviceInfo info)
    {
        bool isAnother = _stand.Runs.Provenance.NoteIdentity(Entry.Name, info.Identity, _afterLastReading);
        bool isNewEpoch = Info is not null && info.Epoch != Info.Epoch;
        if (isAnother || isNewEpoch)
        {
            RunCause cause = isAnother || info.EpochCause == EpochCause.Identity ? RunCause.Instrument : RunCause.Rate;
            _stand.Channels.BeginRuns(Entry.Name, cause, _afterLastReading);
        }

        Info = info;
        SetStatus(Status with { NominalInterval = info.Interval, Sampling = isNewEpoch ? null : Status.Sampling });
        Arrange(_afterLastReading);
        _stand.Channels.Bind();
    }

    public void OnState(StateChange change)
    {
        SetStatus(Status with { State = change.State, Message = change.Message, NeedsUser = change.NeedsUser });
        _failure = Status.HasFailed ? change.Message : _failure;
        if (change.State != DeviceState.Connecting)
        {
            _stand.Journal.Add(EventKind.Device, $"{change.State.Word()}: {change.Message}", device: Entry.Name);
        }
    }

    public void OnSampling(SamplingStatistics sampling) => SetStatus(Status with { Sampling = sampling });

    public void Add(Gap gap)
    {
        _garbled += gap.Cause == GapCause.Garbled ? gap.Slots : 0;
        _gaps.Add(gap.Slots, gap.IsEstimate ? $"{gap.Reason} (the number is estimated from the clock)" : gap.Reason);
        Gap corrected = gap with { Time = gap.Time + _stand.Time.Correction };
        foreach ((_, LiveChannel channel, _) in _routes)
        {
            channel.Add(corrected);
        }
    }

    public void Add(ReadingBlock block)
    {
        if (block.Count == 0)
        {
            return;
        }

        SlotPosition start = block.Start with
        {
            // Each epoch has its own, so that a recording shows where the rate changed.
            SequenceId = block.Start.SequenceId ^ (Info?.Epoch ?? 0),
            Time = block.Start.Time + _stand.Time.Correction,
            Interval = block.Start.Interval ?? Status.Interval,
        };
        double[] scaled = ArrayPool<double>.Shared.Rent(block.Count);
        foreach ((int field, LiveChannel channel, Scaling? scale) in _routes)
        {
            ReadOnlyMemory<double> values = block.Channel(field).Values;
            if (scale?.ColdJunction is { } junction)
            {
                scale.Apply(values.Span, ColdJunction(junction, block), scaled);
                values = scaled.AsMemory(0, block.Count);
            }
            else if (scale is not null)
            {
                scale.Apply(values.Span, scaled);
                values = scaled.AsMemory(0, block.Count);
            }

            channel.Add(new ReadingBlock(start, values));
        }

        ArrayPool<double>.Shared.Return(scaled);

        // The recording keeps whole microseconds.
        _afterLastReading = start.After(block.Count - 1).Time.AddMicroseconds(2);
    }

    /// <summary>Reading by reading where this device gives it; else the other device's latest.</summary>
    private ReadOnlySpan<double> ColdJunction(string name, ReadingBlock block)
    {
        if (Array.Find(_routes, route => route.Channel.Name == name) is not (int field, not null, var scale))
        {
            return new[] { _stand.Channels.Find(name)?.Latest ?? double.NaN };
        }

        ReadOnlySpan<double> readings = block.Channel(field).Values.Span;
        return scale is null ? readings : scale.Apply(readings, new double[block.Count]);
    }

    private void SetStatus(SourceStatus status)
    {
        Status = status;
        Array.ForEach(_channels, channel => channel.Source = status);
    }

    /// <summary>Makes the channels agree with the entry and with what the device says it has.</summary>
    private void Arrange(DateTimeOffset since)
    {
        List<string> problems = [];
        List<ChannelDefinition> wanted =
            [.. Entry.ChannelsFor(Info).Where(channel => IsFree(channel, problems)).DistinctBy(channel => channel.Name)];
        if (Entry.Channels.Count == 0 && _stand.Channels.KeepsViews && wanted.Count > MaxUnlisted)
        {
            problems.Add($"The device gives {wanted.Count} fields, and only the first {MaxUnlisted} become channels. List those you want.");
            wanted = wanted[..MaxUnlisted];
        }

        LiveChannel[] before = _channels;
        _channels = _stand.Channels.Arrange(Entry.Name, wanted);
        foreach (LiveChannel channel in _channels)
        {
            (channel.Source, channel.Errors) = (Status, Entry.ErrorsOf(channel.Definition, Info?.Accuracy));
        }

        foreach (LiveChannel channel in _channels.Except(before))
        {
            channel.Resumed.Where(resumption => resumption.Holes > 0).Subscribe(TellDowntime);
        }

        if (Info is { } info)
        {
            _stand.Recorder?.Describe(Entry.Name, Described, since);
            _routes = [.. Connect(info, problems)];
        }

        _misfit = problems.Count == 0 ? null : string.Join(' ', problems);
    }

    private bool IsFree(ChannelDefinition channel, List<string> problems)
    {
        bool isTaken = Entry.Channels.Count == 0 && _stand.Channels.IsNameTaken(channel.Name, Entry.Name);
        if (isTaken)
        {
            problems.Add($"Another device has a channel named '{channel.Name}'. List this one's channels under other names.");
        }

        return !isTaken;
    }

    private IEnumerable<(int, LiveChannel, Scaling?)> Connect(DeviceInfo info, List<string> problems)
    {
        foreach (LiveChannel channel in _channels)
        {
            if (FieldMap.Find(channel.Definition, info, problems) is not { } field)
            {
                continue;
            }

            (Scaling? given, string unit) = (channel.Definition.Scale, info.Channels[field].Unit);
            Scaling? scale = given?.ForInput(unit);
            if (given is not null && scale is null)
            {
                problems.Add(
                    $"The scale of '{channel.Name}' takes readings in {given.InputUnit}, but the device sends {unit}. Check the scale.");
                continue;
            }

            _stand.Channels.Connect(channel, Entry.SeriesOf(channel.Definition, unit));
            yield return (field, channel, scale);
        }
    }

    private void TellDowntime(Resumption resumption)
    {
        if (!_toldDowntime)
        {
            _toldDowntime = true;
            _gaps.Add(resumption.Holes, "the service or the device was not running, and the run has now resumed");
        }
    }
}
