using System.Reactive.Subjects;
using System.Reflection;
using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Recording;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Derived;
using Instrument.Service.Measuring;
using Serilog;

namespace Instrument.Service.Stands;

/// <summary>
/// The devices and channels of one stand file, running. It has no thread of its own: <see cref="Pump"/>, <see cref="Refresh"/> and
/// <see cref="Flush"/> are each called over and over from one, so that none of them waits for another.
/// </summary>
internal sealed class Stand : IDisposable
{
    private readonly Lock _pumping = new();
    private readonly Func<DeviceDefinition, IRunningDevice> _watch;
    private readonly ClockWatch _clock;
    private readonly Refresher _refresher;
    private readonly Subject<StandResult> _results = new();
    private volatile StandDevice[] _devices = [];
    private volatile DerivedChannel[] _derived = [];

    /// <param name="definition">The stand file.</param>
    /// <param name="time">The clock.</param>
    /// <param name="log">The log.</param>
    /// <param name="watch">Starts a device; by default the real one.</param>
    public Stand(StandDefinition definition, TimeProvider time, ILogger log, Func<DeviceDefinition, IRunningDevice>? watch = null)
    {
        (Definition, Time, Journal, _refresher) = (definition, time, new Journal(time, log), new Refresher(time));
        (Alarms, Runs, Measurements) = (new AlarmBoard(time, Journal.Add), new RunArchive(Journal, time), new FreshMeasurements(time));
        (_watch, _clock, Nulls) = (watch ?? new DeviceRunner(new StandClock(time), log).Start, new ClockWatch(time, Journal), new StandNulls(this));
        if (definition.Recording.Folder is { } folder)
        {
            Archivist = new Archivist(folder, Journal, Alarms, time);
            Open(Archivist);
        }

        Journal.Add("start", $"Instrument {Version} has started.");
        Apply(definition);
    }

    /// <summary>The release, and the start of the commit that it was built from.</summary>
    public static string Version { get; } = string.Join(
        '+', typeof(Stand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+').Select(part => part.Length == 40 ? part[..10] : part));

    public StandDefinition Definition { get; private set; }

    public TimeProvider Time { get; }

    public Journal Journal { get; }

    public AlarmBoard Alarms { get; }

    public RunArchive Runs { get; }

    public StandNulls Nulls { get; }

    public FreshMeasurements Measurements { get; }

    /// <summary>Null where recording is off.</summary>
    public Archivist? Archivist { get; }

    public IReadOnlyList<LiveChannel> Channels => [.. _devices.SelectMany(device => device.Channels), .. _derived.Select(derived => derived.Live)];

    /// <summary>The result after each <see cref="Refresh"/>. Observers must not wait.</summary>
    public IObservable<StandResult> Results => _results;

    public StandResult Result
    {
        get
        {
            double wanted = Definition.Refresh.TotalSeconds;
            double achieved = Math.Round(_refresher.Interval ?? wanted, 3);
            return new(
                [.. Channels.Select(channel => channel.Result)], Definition.Details.Name, Time.GetUtcNow(), achieved, achieved > 1.5 * wanted,
                [.. _devices.Select(device => device.Result)], Alarms.Active, Archivist?.Result, Journal.Count);
        }
    }

    public LiveChannel? Find(string name) => Channels.FirstOrDefault(channel => channel.Name == name);

    /// <summary>Moves the readings that the devices have delivered into their channels and the recorder's queue.</summary>
    public void Pump()
    {
        lock (_pumping)
        {
            _clock.Check();
            Array.ForEach(_devices, device => device.Pump(_clock.Correction));
            Array.ForEach(_derived, derived => derived.Pump(last: false));
        }
    }

    /// <summary>Analyses what has changed, checks the limits and publishes the result.</summary>
    public void Refresh()
    {
        IReadOnlyList<LiveChannel> channels = Channels;
        _refresher.Round(channels, Definition.Refresh);
        Alarms.ClearAll(alarm => alarm.Channel is { } name && channels.All(channel => channel.Name != name));
        Archivist?.Store(channels);
        _results.OnNext(Result);
    }

    public void Flush() => Archivist?.Flush();

    public void Reset(LiveChannel channel)
    {
        channel.Reset();
        Journal.Add("reset", "A new run begins, on request.", channel.Name);
    }

    /// <summary>Makes the stand agree with an edited file. A device whose own keys are unchanged goes on reading. One caller at a time.</summary>
    public void Apply(StandDefinition definition)
    {
        StopDevices([.. _devices.Where(device => !definition.Devices.Any(device.Entry.Continues))], retire: true);
        Rearrange(() =>
        {
            Definition = definition;
            Archivist?.Describe(definition);
            Array.ForEach(_devices, device => device.Apply(definition.Devices.First(device.Entry.Continues)));
            _devices = [.. definition.Devices.Select(entry => Array.Find(_devices, device => device.Entry.Name == entry.Name) ?? new StandDevice(entry, _watch(entry.Device), this))];
        });
    }

    /// <summary>Changes channels or their nulls while no reading moves, and makes the derived channels follow.</summary>
    public void Rearrange(Action change)
    {
        lock (_pumping)
        {
            change();
            foreach (DerivedChannel leaving in _derived.Where(derived => !Definition.Derived.Any(derived.Continues)))
            {
                leaving.Dispose();
                Runs.Keep(leaving.Live.Readings);
            }

            _derived = [.. Definition.Derived.Select(wanted => Array.Find(_derived, derived => derived.Continues(wanted)) ?? new DerivedChannel(wanted, this))];
            foreach ((DerivedChannel derived, DerivedDefinition wanted) in _derived.Zip(Definition.Derived))
            {
                derived.Bind(wanted, Channels);
            }
        }
    }

    /// <summary>Says what a new channel measures. It takes over its earlier run and null, and is recorded from here on.</summary>
    public void Connect(Channel channel, Series series)
    {
        channel.Connect(series, Runs.Take(series, channel.Definition.Analysis), Nulls.For(series));
        Archivist?.Record(channel);
    }

    /// <summary>Whether the device that a channel of this name would come from has said what it has.</summary>
    public bool HasAnswered(string channel) => _devices.Any(device => device.HasAnswered && device.Entry.MayGive(channel));

    /// <summary>Stops the devices, takes their last readings into the results, and records those. The other three must have ceased to be called.</summary>
    public StandResult Stop()
    {
        StopDevices(_devices, retire: false);
        foreach (LiveChannel channel in Channels)
        {
            channel.RefreshRun();
            channel.Refresh();
        }

        Archivist?.Store(Channels, last: true);
        Journal.Add("stop", "Stopped.");
        StandResult result = Result;
        _results.OnNext(result);
        return result;
    }

    public void Dispose()
    {
        Array.ForEach(_devices, device => device.Dispose());
        Archivist?.Flush(last: true);
        Archivist?.Dispose();
        _results.Dispose();
        Journal.Dispose();
    }

    /// <summary>Whether another device than this one has, or lists, a channel of this name.</summary>
    public bool IsNameTaken(string channel, string device) =>
        Definition.Devices.Any(other => other.Name != device && other.Channels.Any(listed => listed.Name == channel))
        || _devices.Any(other => other.Entry.Name != device && other.Channels.Any(running => running.Name == channel));

    private void Open(Archivist archivist)
    {
        try
        {
            archivist.Flush();
            if (File.Exists(Path.Combine(archivist.Recorder.Folder, RecordingFile.Name)))
            {
                Runs.Restore(archivist.Recorder.Folder, Definition, Nulls);
            }
        }
        catch
        {
            archivist.Dispose();
            throw;
        }
    }

    private void StopDevices(StandDevice[] leaving, bool retire)
    {
        // Outside the lock and side by side: a meter may take seconds to go back to local control.
        Task.WaitAll([.. leaving.Select(device => Task.Factory.StartNew(device.Dispose, TaskCreationOptions.LongRunning))]);
        lock (_pumping)
        {
            foreach (StandDevice device in leaving)
            {
                device.Pump(_clock.Correction, last: true);
                if (retire)
                {
                    _devices = [.. _devices.Where(other => other != device)];
                    device.Channels.ToList().ForEach(channel => Runs.Keep(channel.Readings));
                    Alarms.Set("device", null, device: device.Entry.Name);
                }
            }

            Array.ForEach(_derived, derived => derived.Pump(last: !retire));
        }
    }
}
