using System.Net;
using Instrument.Core;
using Instrument.Recording;
using Instrument.Service.Configuration;
using Instrument.Service.Fleet;
using Instrument.Service.Http;
using Instrument.Service.Scpi;
using Instrument.Service.Stands;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;

namespace Instrument.Service.Hosting;

/// <summary>A stand with the threads that drive it and the ports that it answers on.</summary>
internal sealed class StandService : IAsyncDisposable
{
    private static readonly TimeSpan PumpInterval = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    private readonly ILogger _log;
    private readonly StandDefinition _started;
    private readonly SystemdNotifier _systemd = new();
    private readonly Ticker _pump;
    private readonly Ticker _refresh;
    private readonly Ticker _flush;
    private Ticker? _upkeep;
    private WebApplication? _web;
    private (ScpiSettings Settings, ScpiServer Server)? _scpi;
    private StandResult? _final;

    private StandService(StandDefinition definition, ILogger log)
    {
        (_started, _log, Stand) = (definition, log, new Stand(definition, TimeProvider.System, log));
        _pump = new Ticker("pump", () => PumpInterval, Stand.Pump, Failed);
        _refresh = new Ticker("refresh", () => Stand.Definition.Refresh, Stand.Refresh, Failed);
        _flush = new Ticker("record", () => Recorder.FlushInterval, Stand.Flush, Failed);
    }

    public Stand Stand { get; }

    public MqttPublisher? Broker { get; private set; }

    public Uri Address => new(_web!.Urls.First());

    public IPEndPoint? ScpiAddress => _scpi?.Server.Address;

    /// <summary>Set when Windows asks the service to stop.</summary>
    public CancellationToken StopRequested => _web!.Lifetime.ApplicationStopping;

    /// <summary>Readings or results have stopped moving through the program, which only a restart will mend.</summary>
    public bool IsStalled => _pump.SinceDone > LongestPause || _refresh.SinceDone > 10 * LongestPause;

    /// <param name="definition">The stand.</param>
    /// <param name="log">The log.</param>
    /// <param name="edits">Where the definition came from, if edits are to be applied.</param>
    public static async Task<StandService> Start(StandDefinition definition, ILogger log, StandFileWatch? edits = null)
    {
        AccessGuard guard = new(definition.Http.Token(), definition.Http.Hosts);
        StandService service = new(definition, log);
        try
        {
            await service.ApplyOutputs(definition);
            service._web = await WebServer.Start(definition.Http, guard, service, log);
            service._systemd.Notify(ServiceState.Ready);
            service._upkeep = new Ticker("upkeep", () => TimeSpan.FromMilliseconds(500), () => service.Upkeep(edits), service.Failed);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops measuring, and returns the result over every reading taken.</summary>
    public StandResult Stop()
    {
        if (_final is null)
        {
            _systemd.Notify(ServiceState.Stopping);
            _upkeep?.Dispose();
            _refresh.Dispose();
            _pump.Dispose();
            _final = Stand.Stop();
            _flush.Dispose();
        }

        return _final;
    }

    public async ValueTask DisposeAsync()
    {
        Stop();
        await ApplyOutputs(Stand.Definition with { Scpi = null, Mqtt = null });

        // Before the web host stops, because that tells Windows that the process may be ended.
        Stand.Archivist?.Flush(last: true);
        if (_web is not null)
        {
            await _web.StopAsync();
            await _web.DisposeAsync();
        }

        Stand.Dispose();
    }

    private void Failed(Exception error) => _log.Error(error, "An internal error occurred; the stand goes on.");

    private void Upkeep(StandFileWatch? edits)
    {
        if (!IsStalled)
        {
            _systemd.Notify(new ServiceState("WATCHDOG=1"));
        }

        if (_flush.SinceDone > LongestPause)
        {
            Stand.Alarms.Set("recording", "The disk does not answer. Measuring goes on, and recording resumes by itself.");
        }

        try
        {
            if (edits?.Edited() is { } edited)
            {
                Apply(edited);
            }
        }
        catch (InputException error)
        {
            Stand.Alarms.Set("configuration", null);
            Stand.Alarms.Set("configuration", $"The edit is ignored, and the stand runs as before. {error.Message}");
        }
    }

    private void Apply(StandDefinition edited)
    {
        try
        {
            ApplyOutputs(edited).GetAwaiter().GetResult();
        }
        catch (InputException)
        {
            ApplyOutputs(Stand.Definition).GetAwaiter().GetResult();
            throw;
        }

        Stand.Apply(edited);
        Stand.Alarms.Set("configuration", null);
        bool needsRestart = !edited.Http.IsSameAs(_started.Http) || edited.Recording.Folder != _started.Recording.Folder;
        Stand.Journal.Add("configuration", $"The edited stand file is in force.{(needsRestart ? " Changes to 'http' and to where it records wait for the next start." : "")}");
    }

    private async Task ApplyOutputs(StandDefinition definition)
    {
        if (_scpi is var (settings, server) && !settings.IsSameAs(definition.Scpi))
        {
            _scpi = null;
            await server.DisposeAsync();
        }

        if (Broker is { } broker && broker.Settings != definition.Mqtt)
        {
            Broker = null;
            await broker.DisposeAsync();
        }

        _scpi ??= definition.Scpi is null ? null : (definition.Scpi, new ScpiServer(definition.Scpi, Stand, _log));
        Broker ??= definition.Mqtt is null ? null : new MqttPublisher(definition.Mqtt, Stand);
    }
}
