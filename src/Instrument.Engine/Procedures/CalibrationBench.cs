using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Json;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Recording;
using static System.FormattableString;

namespace Instrument.Engine.Procedures;

/// <summary>The stand of a calibration: its source, and the channels that are compared.</summary>
internal sealed class CalibrationBench
{
    public const string ItemRole = "item";

    private const string Difference = "reading − reference";

    private readonly CalibrationPlan _plan;
    private readonly Stand _stand;
    private StandDefinition? _prepared;
    private string? _referenceUnit;

    /// <summary>Starts the devices, which makes the source safe.</summary>
    public CalibrationBench(CalibrationPlan plan, CalibrationStep first, StandOptions options) =>
        (_plan, _stand) = (plan, Stand.Start(Unrecorded(first.Stand), options with { LogSubject = "calibration" }));

    /// <summary>Of the item's readings.</summary>
    public string? Unit { get; private set; }

    private string[] Compared => [.. new[] { _plan.Channel, _plan.Reference }.OfType<string>()];

    /// <summary>What turns a reference value into the item's unit; null where they are of different kinds.</summary>
    private double? Factor => Unit is null || _referenceUnit is null ? 1 : UnitRules.Factor(_referenceUnit, Unit);

    /// <summary>Gives the stand a step's settings, and waits until the meters give readings.</summary>
    public async Task PrepareAsync(CalibrationStep step, CancellationToken stop)
    {
        bool isNew = !ReferenceEquals(step.Stand, _prepared);
        if (isNew)
        {
            await _stand.ApplyAsync(Unrecorded(_prepared = step.Stand)).ConfigureAwait(false);
        }

        StandSnapshot ready = await ReadyAsync(stop).ConfigureAwait(false);
        (ChannelSnapshot? item, ChannelSnapshot? reference) = (ready.Find(_plan.Channel ?? ""), ready.Find(_plan.Reference ?? ""));
        _referenceUnit = reference?.Unit ?? _plan.Unit;
        Unit = item?.Unit ?? (item is null ? _plan.Unit : null) ?? _referenceUnit;
        if (isNew && item is not null && reference is not null && Factor is { } factor)
        {
            // At the slower one's readings, so that none is used twice.
            string clock = reference.Window.SampleInterval > item.Window.SampleInterval ? reference.Name : item.Name;
            ChannelDefinition difference = new(Difference)
            {
                Unit = Unit,
                Analysis = AnalysisSettings.From([.. item.Definition.Analysis.Values.Where(key => key.Name is not ("resolution" or "noise"))])
            };
            DerivedDefinition derived = new(difference, Invariant($"[{item.Name}] - {factor:R} * [{reference.Name}]")) { Align = clock };
            await _stand.ApplyAsync(Unrecorded(step.Stand) with { Derived = [.. step.Stand.Derived, derived] }).ConfigureAwait(false);
        }
    }

    /// <summary>Before any set point: the units are known only once the meters have answered.</summary>
    public void CheckTolerances()
    {
        foreach (CalibrationStep step in _plan.Steps.Where(step => step.Tolerance is not null))
        {
            _ = Factor is null
                ? throw new InputException(
                    $"The item reads in {Unit} and the reference in {_referenceUnit}, so there is no error to judge. "
                    + "Give the channel a 'scale', or remove 'tolerance'.")
                : step.Tolerance!.At(0, Unit);
        }
    }

    public Task<IReadOnlyList<UsedInstrument>> InstrumentsAsync() => _stand.Loop.AskAsync<IReadOnlyList<UsedInstrument>>(state =>
    {
        IEnumerable<(string Role, string Device)> Of(string role, string? channel) =>
            state.Channels.Find(channel ?? "")?.Devices.Distinct().Select(device => (role, device)) ?? [];

        IEnumerable<(string Role, string Device)> used =
        [
            .. Of(ItemRole, _plan.Channel),
            .. Of("reference", _plan.Reference),
            .. _plan.Source is { } source ? new[] { (_plan.Reference is null ? "source and reference" : "source", source.Device) } : [],
            .. _plan.Ambient.SelectMany(channel => Of("ambient", channel)).Distinct(),
        ];
        return [.. used.Join(state.Devices, one => one.Device, device => device.Entry.Name, (one, device) =>
            new UsedInstrument(one.Role, one.Device, device.Entry.Device.Profile.Title, device.Info?.Identity, device.Entry.Certificate))];
    });

    /// <summary>Sets a point, waits, and measures. It throws as soon as a meter or the source is lost.</summary>
    public async Task<PointReadings> MeasureAsync(CalibrationStep step, Func<CancellationToken, Task<double>> type, CancellationToken stop)
    {
        using CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task<DeviceSnapshot?> lost = _stand.Snapshots.Select(Failed).FirstAsync(device => device is not null).ToTask(ended.Token);
        Task<PointReadings> measuring = SetAndMeasureAsync(step, type, ended.Token);
        await Task.WhenAny(measuring, lost).ConfigureAwait(false);
        await ended.CancelAsync().ConfigureAwait(false);
        await ((Task)measuring).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return lost.IsCompletedSuccessfully && measuring is not { IsFaulted: true } && await lost.ConfigureAwait(false) is { } device
            ? throw new EquipmentException($"{device.Name}: {device.Message}")
            : await measuring.ConfigureAwait(false);
    }

    public async Task<long> StoreAsync(Measurement measured, CalibrationStep step, CalibrationRecord record, MeasurementStore store)
    {
        MeasurementContext context = await _stand.Loop.AskAsync(state => new MeasurementContext(
            ProgramVersion.Current,
            step.Stand.Details,
            state.Devices.ToDictionary(device => device.Entry.Name, device => device.Described),
            step.Goal,
            new(),
            state.Channel(measured.Channel!).Definition.Analysis.Values.ToDictionary(pair => pair.Name, pair => pair.Text),
            BudgetJson.From(measured.Errors!))).ConfigureAwait(false);
        MeasurementLabel label =
            new(Note: $"Calibration {record.Id}, at {Notation.Exact(step.Place.Set, _plan.Unit)}.", Operator: _plan.Facts.Operator);
        return store.Add(
            [(StandMeasuring.ToStore(measured with { Item = record.Header.Item }, context, label, _stand.Loop.UtcNow), measured.Readings)])[0];
    }

    public async Task SwitchOffAsync()
    {
        if (await MakeSafeAsync().ConfigureAwait(false) is { Certainty: SafeCertainty.Unknown } state)
        {
            throw new EquipmentException(state.Message);
        }
    }

    /// <summary>Makes the source safe, and then stops every device.</summary>
    public async Task<SafeState?> EndAsync()
    {
        SafeState? state = await MakeSafeAsync().ConfigureAwait(false);
        await _stand.DisposeAsync().ConfigureAwait(false);
        return state;
    }

    // A null in the stand's recording belongs to other work, and that recording may be in use.
    private static StandDefinition Unrecorded(StandDefinition stand) =>
        stand with { Recording = new(), Refresh = TimeSpan.FromMilliseconds(200) };

    private async Task<SafeState?> MakeSafeAsync() =>
        _stand.Source(_plan.Source?.Device) is { } source ? await source.MakeSafeAsync().ConfigureAwait(false) : null;

    private IEnumerable<DeviceSnapshot> Needed(StandSnapshot stand) => stand.Devices.Where(device => device.Name == _plan.Source?.Device
        || Compared.Any(name => stand.Find(name)?.Devices.Contains(device.Name) ?? device.Entry.MayGive(name)));

    private DeviceSnapshot? Failed(StandSnapshot stand) =>
        Needed(stand).FirstOrDefault(device => device.State is not (DeviceState.Running or DeviceState.Connecting));

    private async Task<StandSnapshot> ReadyAsync(CancellationToken stop)
    {
        // A meter may need a moment after a change of its settings, or after the operator has rewired it.
        const double PatienceSeconds = 5;
        long? failedSince = null;
        return await _stand.Snapshots.FirstAsync(stand =>
        {
            DeviceSnapshot? failed = Failed(stand);
            failedSince = failed is null && Needed(stand).All(device => device.HasAnswered)
                ? null
                : failedSince ?? (failed is null ? null : _stand.Time.GetTimestamp());
            if (failed is not null && _stand.Time.GetElapsedTime(failedSince!.Value).TotalSeconds > PatienceSeconds)
            {
                throw new EquipmentException($"{failed.Name}: {failed.Message}");
            }

            if (!Needed(stand).All(device => device is { State: DeviceState.Running, HasAnswered: true }))
            {
                return false;
            }

            Alarm? misfit = stand.Alarms.FirstOrDefault(
                alarm => alarm.Kind == AlarmKind.Device && Needed(stand).Any(device => device.Name == alarm.Device));
            return (misfit, Array.Find(Compared, name => stand.Find(name) is null)) switch
            {
                ({ } alarm, _) => throw new InputException($"{alarm.Device}: {alarm.Text}"),
                (_, { } name) => throw new InputException(
                    $"There is no channel '{name}'. {Spelling.Hint(name, stand.Channels.Select(one => one.Name))}"),
                _ => Compared.All(name => stand.Find(name)!.Received > 0),
            };
        }).ToTask(stop).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    private async Task<PointReadings> SetAndMeasureAsync(
        CalibrationStep step, Func<CancellationToken, Task<double>> type, CancellationToken cancel)
    {
        ISource? source = _stand.Source(_plan.Source?.Device);
        double set = step.Place.Set;
        if (source is not null)
        {
            _plan.Source!.Output.Check(set, "The plan");
            set = (await source.SetAsync(_plan.Source.Output.Name, set, cancel).ConfigureAwait(false)).Value;
            await source.EnableAsync(cancel).ConfigureAwait(false);
        }

        await Task.Delay(step.Wait, _stand.Time, cancel).ConfigureAwait(false);
        string?[] channels = step.IsTyped ? [_plan.Reference] : [_stand.Snapshot.Find(Difference)?.Name, _plan.Channel, _plan.Reference];
        Task<double>? typing = step.IsTyped ? type(cancel) : null;
        IReadOnlyDictionary<string, Measurement> measured = await new StandMeasuring(_stand.Loop)
            .MeasureTogetherAsync([.. channels.OfType<string>()], step.Goal, channels[0] == Difference, cancel).ConfigureAwait(false);
        if (measured.Values.FirstOrDefault(one => one.SourceFailed) is { } failed)
        {
            throw new EquipmentException($"{failed.Result.Name}: {failed.Shortfall}");
        }

        double? typed = typing is null ? null : await typing.ConfigureAwait(false);
        await (source?.VerifyAsync(cancel) ?? Task.CompletedTask).ConfigureAwait(false);
        StandSnapshot now = _stand.Snapshot;
        return new(set, Unit, _referenceUnit, Factor, _stand.Loop.UtcNow)
        {
            Typed = typed,
            Item = measured.GetValueOrDefault(_plan.Channel ?? ""),
            Reference = measured.GetValueOrDefault(_plan.Reference ?? ""),
            Difference = measured.GetValueOrDefault(Difference),
            SourceErrors = now.Devices.FirstOrDefault(
                device => device.Name == _plan.Source?.Device)?.Entry.ErrorsOf(new(""), _plan.Source!.Output.AccuracyAt(set)),
            Ambient = [.. _plan.Ambient.Select(name => AmbientOf(name, now.Find(name)))],
            Instruments = await InstrumentsAsync().ConfigureAwait(false),
        };
    }

    private static AmbientValue AmbientOf(string name, ChannelSnapshot? channel) =>
        new(name, channel?.Window is { IsStale: false } window ? window.Level : null, channel?.Unit);
}
