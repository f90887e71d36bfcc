using System.Net;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Engine;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Procedures;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Server.Http;
using Instrument.Server.Measuring;
using Instrument.Server.Mqtt;
using Instrument.Server.Notifications;
using Instrument.Server.Scpi;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;

namespace Instrument.Server.Hosting;

/// <summary>A stand with the ports that it answers on.</summary>
public sealed class StandService : IAsyncDisposable
{
    // Requests that compute block threads of the pool, on whose timers the stand depends.
    private const int MinPoolThreads = 32;

    private readonly ILogger _log;
    private readonly HttpSettings _http;
    private readonly SystemdNotifier _systemd = new();
    private readonly CompositeDisposable _subscriptions = [];
    private readonly SemaphoreSlim _editing = new(1);
    private readonly CancellationTokenSource _closing = new();
    private ServiceDefinition _definition;
    private WebApplication? _web;
    private ScpiServer? _scpi;
    private Notifier? _notifier;

    private StandService(ServiceDefinition definition, ILogger log)
    {
        (_definition, _http, _log) = (definition, definition.Http, log);
        Stand = Stand.Start(definition.Stand, new() { Log = log });
    }

    public Stand Stand { get; }

    public Uri Address => new(_web!.Urls.First());

    public IPEndPoint? ScpiAddress => _scpi?.Address;

    /// <summary>Set when Windows asks the service to stop.</summary>
    public CancellationToken StopRequested => _web!.Lifetime.ApplicationStopping;

    internal MeasurementGate Gate { get; } = new();

    internal DefinitionSource? Source { get; private init; }

    internal IReadOnlyList<string> Plans => _definition.Plans;

    internal MqttPublisher? Broker { get; private set; }

    /// <summary>Says which devices a calibration has, while it has any.</summary>
    internal string? Loan { get; private set; }

    /// <param name="definition">The stand and its ports.</param>
    /// <param name="log">The log.</param>
    /// <param name="source">Where the definition came from, if edits are to be applied.</param>
    public static async Task<StandService> StartAsync(ServiceDefinition definition, ILogger log, DefinitionSource? source = null)
    {
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, MinPoolThreads), ports);
        AccessGuard guard = new(definition.Http.Token(), definition.Http.Hosts, definition.Http.ReadOnlyToken());
        StandService service = new(definition, log) { Source = source };
        try
        {
            await service.ApplyOutputsAsync(definition);
            service._web = await WebServer.StartAsync(definition.Http, guard, service, log);
            service.Watch(source);
            service._systemd.Notify(ServiceState.Ready);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops measuring, and returns the result over every reading taken.</summary>
    public async Task<StandSnapshot> StopAsync()
    {
        if (!_subscriptions.IsDisposed)
        {
            _subscriptions.Dispose();
            _systemd.Notify(ServiceState.Stopping);

            // A calibration holds the lock until its source is safe.
            await _closing.CancelAsync();

            // Never released: no edit may follow.
            await _editing.WaitAsync();
        }

        return await Stand.StopAsync();
    }

    public async ValueTask DisposeAsync()
    {
        // The stand first, because a web host that stops tells Windows that the process may be ended.
        await StopAsync();
        await ApplyOutputsAsync(new(_definition.Stand, _http));
        if (_web is not null)
        {
            await _web.StopAsync();
            await _web.DisposeAsync();
        }
    }

    /// <summary>Lets go of the devices that a plan uses while a job runs it, and takes them back however it ends. Edits wait meanwhile.</summary>
    internal async Task LendDevicesAsync(CalibrationPlan plan, Func<CalibrationPlan, CancellationToken, Task> job, CancellationToken cancel)
    {
        using CancellationTokenSource end = CancellationTokenSource.CreateLinkedTokenSource(cancel, _closing.Token);
        await _editing.WaitAsync(end.Token);
        try
        {
            DeviceLoan loan = DeviceLoan.Of(plan, _definition.Stand);
            string names = string.Join(", ", _definition.Stand.Devices.Except(loan.Rest.Devices).Select(device => device.Name));
            if (names.Length > 0)
            {
                Loan = $"A calibration is using {names}, whose channels are neither watched nor recorded until it ends.";
                Stand.AddEvent(EventKind.Configuration, Loan);
            }

            await Stand.ApplyAsync(loan.Rest);
            await job(loan.Plan, end.Token);
        }
        finally
        {
            await TakeBackAsync();
        }
    }

    private async Task TakeBackAsync()
    {
        try
        {
            await Stand.ApplyAsync(_definition.Stand);
            if (Loan is not null)
            {
                Stand.AddEvent(EventKind.Configuration, "The calibration has ended, and the stand has its instruments back.");
            }
        }
        finally
        {
            Loan = null;
            _editing.Release();
        }
    }

    private void Watch(DefinitionSource? source)
    {
        _subscriptions.Add(Observable.Interval(TimeSpan.FromMilliseconds(500), new ClockScheduler(Stand.Time))
            .Where(_ => _systemd.IsEnabled && !Stand.IsStalled)
            .Subscribe(_ => _systemd.Notify(new ServiceState("WATCHDOG=1"))));
        if (source is not null)
        {
            _subscriptions.Add(source.Watch.Edits(Stand.Time).Select(_ => Observable.FromAsync(() => EditAsync(source))).Concat().Subscribe());
        }
    }

    private async Task EditAsync(DefinitionSource source)
    {
        await _editing.WaitAsync();
        try
        {
            await ApplyAsync(source.Load());
        }
        catch (InputException error)
        {
            Stand.SetAlarm(AlarmKind.Configuration, $"The edit is ignored, and the stand runs as before. {error.Message}", isNew: true);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _log.Error(error, "An internal error occurred; the stand goes on.");
            Stand.SetAlarm(AlarmKind.Configuration, $"The edit could not be applied ({error.Message}). Restart the program.", isNew: true);
        }
        finally
        {
            _editing.Release();
        }
    }

    private async Task ApplyAsync(ServiceDefinition edited)
    {
        try
        {
            await ApplyOutputsAsync(edited);
        }
        catch (InputException)
        {
            await ApplyOutputsAsync(_definition);
            throw;
        }

        _definition = edited;
        await Stand.ApplyAsync(edited.Stand);
        RecordingSettings wanted = edited.Stand.Recording;
        RecordingSettings inForce = Stand.Definition.Recording;
        const string Deletes = "The edit keeps less of the recording, so that part waits for the next start, which will delete the rest. Check its units.";
        Stand.SetAlarm(AlarmKind.Configuration, inForce.Folder is not null && inForce.Retention != wanted.Retention ? Deletes : null, isNew: true);
        bool needsRestart = !edited.Http.IsSameAs(_http) || wanted.Folder != inForce.Folder;
        string rest = needsRestart ? " Changes to 'http' and to where it records wait for the next start." : "";
        Stand.AddEvent(EventKind.Configuration, $"The edited stand file is in force.{rest}");
    }

    private async Task ApplyOutputsAsync(ServiceDefinition definition)
    {
        if (_scpi is { } server && !server.Settings.IsSameAs(definition.Scpi))
        {
            _scpi = null;
            await server.DisposeAsync();
        }

        if (Broker is { } broker && broker.Settings != definition.Mqtt)
        {
            Broker = null;
            await broker.DisposeAsync();
        }

        if (_notifier is { } notifier && !notifier.Settings.SequenceEqual(definition.Notify))
        {
            _notifier = null;
            await notifier.DisposeAsync();
        }

        _notifier ??= definition.Notify.Count == 0 ? null : new Notifier(definition.Notify, Stand);
        _scpi ??= definition.Scpi is null ? null : await ScpiServer.StartAsync(definition.Scpi, () => new ScpiSession(Stand, Gate), _log);
        Broker ??= definition.Mqtt is null ? null : new MqttPublisher(definition.Mqtt, Stand);
    }
}
