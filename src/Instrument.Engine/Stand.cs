using System.Reactive.Concurrency;
using System.Reactive.Linq;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Streams;
using Instrument.Metrology.Goals;
using Serilog;

namespace Instrument.Engine;

/// <summary>
/// Devices and their channels, running. Every member may be used from any thread. Each subscriber is called on the thread pool, one item
/// at a time, and cannot hold the stand up.
/// </summary>
public sealed class Stand : IAsyncDisposable
{
    private const int MaxWaitingEvents = 10_000;
    private const int MaxWaitingSnapshots = 16;

    private readonly StandState _state;
    private readonly SemaphoreSlim _changing = new(1);
    private readonly Lazy<Task<StandSnapshot>> _stopped;

    internal Stand(StandDefinition definition, StandOptions options, Action<StandState>? prepare = null)
    {
        StandPlan plan = StandPlan.From(definition);
        (_state, Log, Time) = (new StandState(plan, options), options.Log, options.Time);
        prepare?.Invoke(_state);
        _state.Apply(plan);
        Loop = new StandLoop(_state, options);
        _stopped = new(StopOnceAsync);
    }

    public TimeProvider Time { get; }

    /// <summary>The definition in force.</summary>
    public StandDefinition Definition => _state.Plan.Definition;

    /// <summary>How everything stands, as of the last refresh or command.</summary>
    public StandSnapshot Snapshot => Loop.Snapshot;

    /// <summary>The present snapshot, then each new one. A slow subscriber misses some, but never the latest.</summary>
    public IObservable<StandSnapshot> Snapshots => Loop.Snapshots.HandOver(MaxWaitingSnapshots, Log);

    /// <summary>Everything that happens from now on.</summary>
    public IObservable<StandEvent> Events => _state.Journal.Events.HandOver(MaxWaitingEvents, Log);

    /// <summary>The latest thousand events.</summary>
    public IReadOnlyList<StandEvent> RecentEvents => _state.Journal.Recent();

    /// <summary>The alarms in force, then each beginning and end.</summary>
    public IObservable<AlarmChange> Alarms => Loop.Observe(state => state.Alarms.Changes.StartWith(
        ImmediateScheduler.Instance,
        [.. state.Alarms.Active.Select(alarm => new AlarmChange(alarm, true, alarm.Since))])).HandOver(MaxWaitingEvents, Log);

    /// <summary>Readings or results have long stopped moving through the program, which only a restart will mend.</summary>
    public bool IsStalled => Loop.IsStalled;

    internal StandLoop Loop { get; }

    internal ILogger Log { get; }

    /// <summary>The channel of this name. It need not exist yet: a device that lists no channels gets them when it answers.</summary>
    public StandChannel this[string name] => new(this, name);

    /// <summary>Opens the recording, if there is one, and starts the devices. It does not wait for them to answer.</summary>
    /// <exception cref="InputException">The definition is wrong, or another stand records in its folder.</exception>
    public static Stand Start(StandDefinition definition, StandOptions? options = null) => new(definition, options ?? new());

    /// <summary>
    /// Makes the stand agree with another definition, whole or not at all. A device whose own keys are unchanged goes on reading.
    /// </summary>
    /// <remarks>
    /// Another folder, and keeping less of the recording, wait for the next start: <see cref="Definition"/> shows what holds.
    /// </remarks>
    public async Task ApplyAsync(StandDefinition definition)
    {
        await _changing.WaitAsync().ConfigureAwait(false);
        try
        {
            StandPlan plan = StandPlan.From(definition with { Recording = Definition.Recording.Follow(definition.Recording) });
            await Loop.AskAsync(state => state.StopDevicesAsync(plan)).Unwrap().ConfigureAwait(false);
            await Loop.ChangeAsync(state => state.Apply(plan)).ConfigureAwait(false);
        }
        finally
        {
            _changing.Release();
        }
    }

    /// <summary>
    /// Measures some channels at once, with readings taken from now on. Where the stand records, the results are stored first.
    /// </summary>
    /// <exception cref="InputException">A channel or the goal is wrong, or the setup changed meanwhile.</exception>
    /// <exception cref="EquipmentException">The results could not be stored.</exception>
    public Task<IReadOnlyList<Measurement>> MeasureAsync(
        IEnumerable<string> channels, Goal goal, MeasurementLabel? label = null, CancellationToken cancel = default) =>
        new StandMeasuring(Loop).MeasureAsync([.. channels.Distinct()], goal.Validate(), (label ?? new()).Validate(), cancel);

    /// <summary>The same, and tells <paramref name="progress"/> a channel's name and how far it has come, from any thread.</summary>
    public Task<IReadOnlyList<Measurement>> MeasureWithProgressAsync(
        IEnumerable<string> channels, Goal goal, MeasurementLabel label, Action<string, string>? progress, CancellationToken cancel) =>
        new StandMeasuring(Loop, progress).MeasureAsync([.. channels.Distinct()], goal.Validate(), label.Validate(), cancel);

    /// <summary>Adds to the journal.</summary>
    public StandEvent AddEvent(EventKind kind, string text, string? channel = null, long? count = null) =>
        _state.Journal.Add(kind, text, channel, count: count);

    /// <summary>Raises an alarm about something around the stand, or with a null problem ends it.</summary>
    /// <param name="kind">Such as <see cref="AlarmKind.Configuration"/>.</param>
    /// <param name="problem">What is wrong now.</param>
    /// <param name="isNew">It is another problem than before, and is to be reported again.</param>
    public void SetAlarm(AlarmKind kind, string? problem, bool isNew = false) =>
        Loop.Post(state => state.Alarms.Set(kind, problem, aspect: isNew ? problem : null));

    /// <summary>Stops the devices, and returns the result over every reading taken.</summary>
    public Task<StandSnapshot> StopAsync() => _stopped.Value;

    public async ValueTask DisposeAsync() => await StopAsync().ConfigureAwait(false);

    /// <summary>Not through the loop, so that a source can be made safe whatever has become of that.</summary>
    internal ISource? Source(string? device) => _state.Devices.FirstOrDefault(found => found.Entry.Name == device)?.Running.Source;

    private async Task<StandSnapshot> StopOnceAsync()
    {
        await _changing.WaitAsync().ConfigureAwait(false);
        try
        {
            return await Loop.StopAsync().ConfigureAwait(false);
        }
        finally
        {
            Loop.Dispose();
            _changing.Release();
        }
    }
}
