using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Devices;
using Instrument.Engine.Events;
using Instrument.Engine.Measuring;
using Instrument.Engine.Runs;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Engine.Wiring;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using Instrument.Statistics;
using Serilog;
using static System.FormattableString;

namespace Instrument.Engine;

/// <summary>
/// Everything that a running stand is, with no thread of its own. One thread at a time may call it, but for <see cref="Analyze"/> and
/// <see cref="Flush"/>, which take long and may each run beside it.
/// </summary>
internal sealed class StandState : IDisposable
{
    private readonly Func<DeviceDefinition, IRunningDevice> _start;
    private readonly StandParts _context;
    private readonly ChannelResults _results;
    private readonly AnalysisRounds _rounds;
    private readonly Subject<double> _ticks = new();
    private readonly ILogger _log;
    private List<StandDevice> _devices = [];

    /// <summary>Opens the recording. The devices start with <see cref="Apply"/>.</summary>
    public StandState(StandPlan plan, StandOptions options)
    {
        (Plan, Time, _log) = (plan, new StandTime(options.Time), options.Log);
        _start = options.StartDevice ?? new DeviceRunner(Time.Clock, _log).Start;
        Journal = new Journal(Time, _log, options.LogSubject);
        Alarms = new AlarmBoard(Journal, Time);
        RecordingSettings recording = plan.Definition.Recording;
        Recorder = recording.Folder is null ? null : new StandRecorder(recording, Journal, Time);
        Runs = new RunKeeper(Journal, Time, Recorder);
        Channels = new ChannelSet(Runs, Time, Recorder, options.KeepsViews);
        _context = new(Channels, Runs, Journal, Alarms, Time, Recorder);
        (_results, _rounds) = (new ChannelResults(Alarms, Time), new AnalysisRounds(Time));
        try
        {
            Recorder?.Flush();
            if (recording.Folder is { } folder && RecordingReader.Exists(folder))
            {
                Runs.Restore(folder, plan);
            }
        }
        catch
        {
            Recorder?.Dispose();
            throw;
        }

        Journal.Add(EventKind.Start, $"Instrument {ProgramVersion.Current} has started.");
    }

    public StandPlan Plan { get; private set; }

    public StandTime Time { get; }

    public Journal Journal { get; }

    public AlarmBoard Alarms { get; }

    public RunKeeper Runs { get; }

    public ChannelSet Channels { get; }

    public IReadOnlyList<StandDevice> Devices => _devices;

    /// <summary>The time, before each pump.</summary>
    public IObservable<double> Ticks => _ticks;

    private StandRecorder? Recorder { get; }

    public LiveChannel Channel(string name) => Channels.Find(name) ?? throw Absence(name);

    /// <summary>Whether a channel does not exist yet, but may come from a device that is still connecting.</summary>
    public bool MayYetGive(string name) =>
        Channels.Find(name) is null
            && _devices.Exists(device => device.Entry.MayGive(name) && device is { Info: null, Status.HasFailed: false });

    /// <summary>Moves what the devices have delivered into their channels and the recorder's queue.</summary>
    public void Pump()
    {
        if (Time.FollowStep() is { } step)
        {
            string size = Invariant($"{step.TotalSeconds:+0.###;-0.###} s");
            Journal.Add(
                EventKind.Clock,
                $"The system clock was stepped by {size}. Time stamps follow it from here on; the sampling is not affected.");
        }

        _ticks.OnNext(Time.Now);
        _devices.ForEach(device => Pump(device, last: false));
        Channels.PumpDerived(last: false);
    }

    /// <summary>Renews the analyses of what has changed; with <paramref name="all"/>, also those of runs that could wait.</summary>
    public void Analyze(bool all = false) => _rounds.Run(Channels.All, Plan.Definition.Refresh, all);

    /// <summary>Checks the limits, stores the results that are due, and says how everything stands.</summary>
    public StandSnapshot Publish(bool last = false)
    {
        IReadOnlyList<LiveChannel> channels = Channels.All;
        ChannelSnapshot[] snapshots = [.. channels.Select(_results.Compose)];
        Alarms.ClearAll(alarm => alarm.Channel is { } name && Channels.Find(name) is null);
        Alarms.Set(AlarmKind.Recording, Recorder?.Problem);
        Recorder?.Store(channels.Zip(snapshots), last);
        return new(Plan.Definition, Time.UtcNow, snapshots, [.. _devices.Select(device => device.Snapshot)], [.. Alarms.Active])
        {
            RefreshInterval = Math.Round(_rounds.Interval ?? Plan.Definition.Refresh.TotalSeconds, 3),
            RefreshedAt = _rounds.DoneAt,
            Recording = Recorder?.Snapshot,
            EventCount = Journal.Count,
        };
    }

    /// <summary>Writes the recording's queue to the disk.</summary>
    public void Flush(bool last = false) => Recorder?.Flush(last);

    /// <summary>
    /// Stops the devices that cannot go on under a plan, or with no plan all of them. They stop side by side, since a meter may take
    /// seconds to go back to local control.
    /// </summary>
    public Task StopDevicesAsync(StandPlan? next) => Task.WhenAll(Leaving(next).Select(device => device.Running.StopAsync()));

    /// <summary>
    /// Makes the stand agree with a plan, once <see cref="StopDevicesAsync"/> has ended. The other devices go on reading.
    /// </summary>
    public void Apply(StandPlan plan)
    {
        StandDevice[] leaving = Leaving(plan);
        Array.ForEach(leaving, device => Pump(device, last: true));
        Pump();
        foreach (StandDevice device in leaving)
        {
            _devices = [.. _devices.Where(other => other != device)];
            Channels.Remove(device.Entry.Name);
            Alarms.Set(AlarmKind.Device, null, device: device.Entry.Name);
        }

        DateTimeOffset now = Time.UtcNow;
        Plan = plan;
        Channels.Follow(plan);
        Recorder?.Describe(plan.Definition, now);
        bool isAnotherItem = Runs.Provenance.NoteItem(plan.Definition.Details.DeviceUnderTest, now);
        _devices.ForEach(device => device.Apply(plan.Devices.First(device.Entry.IsCompatibleWith)));
        _devices = [.. plan.Devices.Select(entry => _devices.Find(device => device.Entry.Name == entry.Name) ?? Start(entry))];
        Channels.Bind();
        if (isAnotherItem)
        {
            Channels.BeginRuns(null, RunCause.Item, now);
        }

        Channels.PumpDerived(last: false);
    }

    public void Reset(string channel) => Runs.Reset(Channel(channel));

    public void SetNull(LiveChannel channel, NullOffset zero)
    {
        Runs.SetNull(channel, zero);
        Channels.Bind();
    }

    public void ClearNull(string channel)
    {
        Runs.ClearNull(Channel(channel));
        Channels.Bind();
    }

    /// <summary>Begins a measurement that sees only readings taken from now on.</summary>
    public FreshMeasurement Measure(string name, Goal goal, int maxKept)
    {
        (LiveChannel channel, double now) = (Channel(name), Time.Now);
        ChannelDefinition definition = channel.Definition;

        // The noise as it is now: a measurement must not vouch for itself.
        LearnedNoise? noise = channel.Noise?.Learned;
        MeasurementProgress progress =
            new(goal, definition.Limits, interval => definition.Analysis.For(interval, channel.Unit) with { Noise = noise }, maxKept, now);
        return new FreshMeasurement(channel, progress, Ticks, () => Time.ToUtc(now), _log);
    }

    /// <summary>Takes the last readings into the results, and records those, once all devices have stopped.</summary>
    public StandSnapshot Finish()
    {
        _devices.ForEach(device => Pump(device, last: true));
        Channels.PumpDerived(last: true);
        Analyze(all: true);
        StandSnapshot final = Publish(last: true);
        Journal.Add(EventKind.Stop, "Stopped.");
        return final with { EventCount = Journal.Count };
    }

    public void Dispose()
    {
        _ticks.OnCompleted();
        Channels.Dispose();
        Alarms.Dispose();
        Recorder?.Flush(last: true);
        Recorder?.Dispose();
        Journal.Dispose();
    }

    private Exception Absence(string name) => _devices.Find(device => device.Entry.MayGive(name) && device.Info is null) is { } silent
        ? new EquipmentException($"The device '{silent.Entry.Name}' has not answered. {silent.Status.Message}")
        : new InputException($"There is no channel '{name}'. {Spelling.Hint(name, Channels.All.Select(channel => channel.Name))}");

    private StandDevice Start(DeviceEntry entry) => new(entry, () => _start(entry.Device), _context);

    private StandDevice[] Leaving(StandPlan? next) =>
        [.. _devices.Where(device => next?.Devices.Any(device.Entry.IsCompatibleWith) != true)];

    private void Pump(StandDevice device, bool last)
    {
        try
        {
            device.Pump(last);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // One device's failure stays its own; its channels go stale if it lasts.
            _log.Error(error, "{Device:l}: an internal error occurred; the stand goes on.", device.Entry.Name);
        }
    }
}
