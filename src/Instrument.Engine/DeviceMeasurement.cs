using System.Reactive.Linq;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Recording;
using Instrument.Statistics;
using Serilog;

namespace Instrument.Engine;

/// <summary>
/// Measures a device's channels to one goal, from its first reading on: a stand of one device, which is started and stopped again.
/// </summary>
/// <param name="device">The device. Its channels bear the device's own names for them.</param>
/// <param name="goal">Each channel ends by it on its own.</param>
public sealed class DeviceMeasurement(DeviceEntry device, Goal goal)
{
    // Over all channels: 256 MB of readings.
    private const int MaxKept = 1 << 25;

    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile (string Name, FreshMeasurement Running)[] _channels = [];
    private volatile SourceStatus _source = new(DeviceState.Connecting, $"Connecting to {device.Device.Port}.");

    /// <summary>The channels wanted, by name or number from 1; all if there is none.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public AnalysisSettings Analysis { get; init; } = new();

    /// <summary>Seconds between readings, where they are known better than they can be measured.</summary>
    public double? Interval { get; init; }

    /// <summary>For a device that does not say.</summary>
    public string? Unit { get; init; }

    public Limits Limits { get; init; } = new();

    public MeasurementLabel Label { get; init; } = new();

    /// <summary>Where to store the results, if anywhere.</summary>
    public string? Folder { get; init; }

    /// <summary>How far it has come, in a few words.</summary>
    public string Progress =>
        _source.State == DeviceState.Running
            && Array.Find(_channels, one => !one.Running.Progress.IsDone) is (string name, FreshMeasurement going)
            ? (_channels.Length > 1 ? $"{name}, " : "") + going.Progress.Describe()
            : _source.Message;

    /// <param name="options">The clock and the log.</param>
    /// <param name="stop">Ends the measurement with the readings so far.</param>
    /// <exception cref="EquipmentException">The device gave no reading at all.</exception>
    public async Task<IReadOnlyList<Measurement>> RunAsync(StandOptions options, CancellationToken stop)
    {
        DeviceEntry entry =
            device with { Channels = [], ChannelDefaults = new("") { Window = ChannelDefinition.MinWindow, Analysis = Analysis } };
        Label.Validate();
        if (Folder is not null)
        {
            new MeasurementStore(Folder).Prepare();
        }

        Stand stand = new(
            new([entry]) { Details = new("", null, null, null) },
            options with { KeepsViews = false },
            state => Prepare(state, options.Log));
        await using (stand.ConfigureAwait(false))
        {
            await _begun.Task.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await AllDone().WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // The device's last word has the timing over all of its readings.
            await stand.Loop.AskAsync(state =>
            {
                _begun.TrySetResult();
                Array.ForEach(_channels, one => one.Running.Interrupt());
                return state.StopDevicesAsync(null);
            }).Unwrap().ConfigureAwait(false);
            await Task.WhenAll(_begun.Task, AllDone(), stand.Loop.ChangeAsync(_ => { })).ConfigureAwait(false);
            if (_channels.All(one => one.Running.Progress.Received == 0))
            {
                string when = stop.IsCancellationRequested ? "before the stop" : "in the time given";
                throw new EquipmentException(_source.HasFailed ? _source.Message : $"No reading came from {device.Device.Port} {when}.");
            }

            return await new StandMeasuring(stand.Loop).ConcludeAsync(_channels, goal, Label, Folder).ConfigureAwait(false);
        }
    }

    private AnalysisOptions OptionsFor(double? measured, string? own, string? name = null) => Unit is null || own is null || Unit == own
        ? Analysis.For(Interval ?? measured, Unit ?? own, name)
        : throw new InputException($"--unit: the device gives its readings in {own}, and a label converts nothing. Leave the option out.");

    private Task AllDone() => Task.WhenAll(_channels.Select(one => one.Running.Done));

    private void Prepare(StandState state, ILogger log)
    {
        // Stands in until the device has said what channels it has, so that the same rules end the wait.
        double started = state.Time.Now;
        MeasurementProgress waiting = new(goal, Limits, interval => OptionsFor(interval, null), 0, started);
        state.Ticks.Subscribe(now =>
        {
            _source = state.Devices is [{ Status: { State: not DeviceState.Connecting } status }] ? status : _source;
            waiting.Take(new SourceTick(now, state.Devices is [var only] ? only.Status : _source));
            if (waiting.IsDone)
            {
                _begun.TrySetResult();
            }
        });
        state.Channels.Bound.Where(_ => !_begun.Task.IsCompleted && state.Devices is [{ Info: not null }]).Subscribe(_ =>
        {
            try
            {
                _channels = Begin(state, state.Devices[0].Info!, started, log);
                _begun.SetResult();
            }
            catch (InputException wrong)
            {
                _begun.SetException(wrong);
            }
        });
    }

    private (string, FreshMeasurement)[] Begin(StandState state, DeviceInfo info, double started, ILogger log)
    {
        string[] names = [.. info.Channels.Select(channel => channel.Name)];
        int[] fields = [.. Columns.Count == 0 ? Enumerable.Range(0, names.Length) : Columns.Select(FieldOf).Distinct()];
        return [.. fields.Select(field =>
        {
            LiveChannel channel = state.Channels.All.First(found => found.Definition.Field == $"{field + 1}");

            // Options that do not fit the channel are refused now, not after the wait.
            OptionsFor(info.Interval, channel.Unit, names[field]);
            MeasurementProgress progress =
                new(goal, Limits, interval => OptionsFor(interval, channel.Unit, names[field]), MaxKept / fields.Length, started);
            return (names[field], new FreshMeasurement(channel, progress, state.Ticks, null, log));
        })];

        int FieldOf(string column) => NameOrNumber.Find(column, names)
            ?? throw new InputException($"--column: the device has no channel '{column}'. {Spelling.Hint(column, names)}");
    }
}
