using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Derived;
using Instrument.Engine.Runs;
using Instrument.Engine.Timing;
using Instrument.Metrology.Settings;

namespace Instrument.Engine.Wiring;

/// <summary>All of a stand's channels, and how the derived ones hang on the others. The loop owns it.</summary>
internal sealed class ChannelSet(RunKeeper runs, StandTime time, StandRecorder? recorder, bool keepsViews) : IDisposable
{
    private readonly Dictionary<string, LiveChannel[]> _ofDevices = [];
    private readonly Subject<LiveChannel> _created = new();
    private readonly Subject<Unit> _bound = new();
    private Dictionary<string, LiveChannel> _byName = [];
    private DerivedChannel[] _derived = [];
    private StandPlan? _plan;

    /// <summary>Those of the devices, then the derived ones. The list is replaced, never changed, so any thread may hold it.</summary>
    public IReadOnlyList<LiveChannel> All { get; private set; } = [];

    /// <summary>After each <see cref="Bind"/>, before any new channel has had a reading.</summary>
    public IObservable<Unit> Bound => _bound;

    public bool KeepsViews => keepsViews;

    public LiveChannel? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The readings of whichever channel has this name, now or later.</summary>
    public IObservable<ReadingEvent> ReadingsOf(string name) => Observable.Defer(() => _created
        .StartWith(ImmediateScheduler.Instance, All)
        .Where(channel => channel.Name == name)
        .Select(channel => channel.Readings)
        .Switch());

    /// <summary>Whether another device than this one has, or lists, a channel of this name.</summary>
    public bool IsNameTaken(string name, string device) =>
        _plan!.Devices.Any(other => other.Name != device && other.Channels.Any(listed => listed.Name == name))
        || _ofDevices.Any(other => other.Key != device && other.Value.Any(channel => channel.Name == name));

    /// <summary>Takes effect with the next <see cref="Bind"/>.</summary>
    public void Follow(StandPlan plan) => _plan = plan;

    /// <summary>Gives a device the channels wanted. One that is compatible with its new definition goes on.</summary>
    public LiveChannel[] Arrange(string device, IReadOnlyList<ChannelDefinition> wanted)
    {
        Dictionary<string, ChannelDefinition> byName = wanted.ToDictionary(definition => definition.Name);
        Dictionary<string, LiveChannel> kept = [];
        foreach (LiveChannel channel in _ofDevices.GetValueOrDefault(device) ?? [])
        {
            if (byName.TryGetValue(channel.Name, out ChannelDefinition? edited) && channel.Definition.IsCompatibleWith(edited))
            {
                channel.Redefine(edited);
                kept[channel.Name] = channel;
            }
            else
            {
                Retire(channel);
            }
        }

        return _ofDevices[device] = [.. wanted.Select(definition => kept.GetValueOrDefault(definition.Name) ?? Create(definition, device))];
    }

    public void Remove(string device)
    {
        Arrange(device, []);
        _ofDevices.Remove(device);
    }

    public void Connect(LiveChannel channel, Series series)
    {
        if (channel.Series is null)
        {
            runs.Connect(channel, series);
        }

        recorder?.Describe(channel);
    }

    /// <summary>Makes the derived channels follow the plan, and the others' setups and nulls.</summary>
    public void Bind()
    {
        IReadOnlyList<DerivedPlan> wanted = _plan!.Derived;
        foreach (DerivedChannel leaving in _derived.Where(derived => !wanted.Any(derived.IsCompatibleWith)))
        {
            leaving.Dispose();
            Retire(leaving.Channel);
        }

        _derived = [.. wanted.Select(plan => Array.Find(_derived, derived => derived.IsCompatibleWith(plan)) ?? Create(plan))];
        All =
        [
            .. _plan.Devices.SelectMany(device => _ofDevices.GetValueOrDefault(device.Name) ?? []),
            .. _derived.Select(derived => derived.Channel),
        ];
        _byName = All.ToDictionary(channel => channel.Name);
        foreach ((DerivedChannel derived, DerivedPlan plan) in _derived.Zip(wanted))
        {
            derived.Bind(plan, Find);
            recorder?.Describe(derived.Channel);
        }

        _bound.OnNext(Unit.Default);
    }

    /// <summary>Begins a new run on every channel that depends on a device, or with no device on all.</summary>
    public void BeginRuns(string? device, RunCause cause, DateTimeOffset since)
    {
        bool IsConcerned(LiveChannel channel) => device is null || channel.Devices.Contains(device);

        foreach (DerivedChannel derived in _derived.Where(derived => IsConcerned(derived.Channel)))
        {
            derived.Cut();
        }

        foreach (LiveChannel channel in All.Where(IsConcerned))
        {
            runs.BeginRun(channel, cause, since);
        }
    }

    /// <param name="last">No more readings will come.</param>
    public void PumpDerived(bool last)
    {
        foreach (DerivedChannel derived in _derived)
        {
            derived.Pump(last, HasAnswered);
        }
    }

    public void Dispose()
    {
        Array.ForEach(_derived, derived => derived.Dispose());
        _created.OnCompleted();
        _bound.OnCompleted();
        foreach (LiveChannel channel in All)
        {
            channel.Complete();
        }
    }

    private bool HasAnswered(string name) =>
        _plan!.Devices.Any(device => device.MayGive(name) && _ofDevices.GetValueOrDefault(device.Name)?.Length > 0);

    private LiveChannel Create(ChannelDefinition definition, string device)
    {
        LiveChannel channel = new(definition, device, time) { FeedsViews = keepsViews };
        _created.OnNext(channel);
        return channel;
    }

    private DerivedChannel Create(DerivedPlan plan)
    {
        DerivedChannel derived = new(plan, runs, time);
        _created.OnNext(derived.Channel);
        return derived;
    }

    private void Retire(LiveChannel channel)
    {
        runs.Suspend(channel);
        channel.Dispose();
    }
}
