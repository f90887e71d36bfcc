using System.Net.Sockets;
using Instrument.Acquisition;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Server.Calibrating;
using Instrument.Server.Dashboard;
using Instrument.Server.Exploring;
using Instrument.Server.Http;
using Instrument.Server.Network;
using Instrument.Server.Setup;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace Instrument.Server.Hosting;

/// <summary>What a page is to offer its visitor.</summary>
internal sealed record Rights(bool MayChange, bool HasPlans);

/// <summary>Builds the HTTP server. It reads no settings file and no ASPNETCORE_ variable: the stand file alone says where it listens.</summary>
internal static class WebServer
{
    public static async Task<WebApplication> StartAsync(HttpSettings settings, AccessGuard guard, StandService service, ILogger log)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "Instrument" });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings));
        if (settings.Certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        AddServices(builder.Services, log);
        WebApplication app = builder.Build();
        app.Use(ImpatientStream.Wrap).Use(guard.Invoke).Use(HttpProblemException.Catch).UseRouting().UseRateLimiter();
        app.Use(ChannelNames.Restore);
        app.MapOpenApi().RequireRateLimiting(RouteLimits.Heavy);
        StandAccess access = new(service.Stand, service.Gate, app.Lifetime.ApplicationStopping);
        new LiveRoutes(access).Map(app);
        new RecordingRoutes(access).Map(app);
        new MeasurementRoutes(access).Map(app);
        new StatusRoutes(service, guard).Map(app);
        new DashboardRoutes(access, () => service.Loan).Map(app);
        MapJobs(app.MapGroup("/dashboard").ExcludeFromDescription(), access, settings, guard, service, log);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            return settings.FallsBackToFreePort
                ? await StartAsync(settings with { Listen = new(settings.Listen.Address, 0), FallsBackToFreePort = false }, guard, service, log)
                : throw new InputException($"Cannot listen on {settings.Listen}: {error.GetBaseException().Message.TrimEnd('.')}. "
                    + "Choose another address with --listen; port 0 takes any free one.", error);
        }
    }

    private static void MapJobs(
        RouteGroupBuilder page, StandAccess access, HttpSettings settings, AccessGuard guard, StandService service, ILogger log)
    {
        DriverRegistry drivers = service.Source?.Drivers ?? DriverRegistry.Standard;
        StandFileEditor? editor = service.Source?.Path is { } path
            ? new(path, text => ServiceDefinition.Parse(text, path, drivers, mayBeEmpty: true).Stand)
            : null;
        CalibrationDesk desk = new(service.LendDevicesAsync, log);
        string? Obstacle(HttpRequest request) =>
            editor is null ? "This stand has no stand file to edit."
            : !guard.MayChange(request) ? "This token only reads."
            : !settings.AllowsEditing
                ? "Editing in the browser is off. 'edit: true' under 'http' in the stand file allows it from the next start."
            : desk.IsRunning ? "A calibration is using the instruments."
            : null;

        page.MapGet("/rights", (HttpRequest request) => new Rights(guard.MayChange(request), service.Plans.Count > 0));
        new SetupRoutes(access, editor, drivers, Obstacle).Map(page);
        new ExploreRoutes(access).Map(page);
        new CalibrationRoutes(access, desk, () => service.Plans, drivers, settings.AllowsCalibrating).Map(page);
    }

    private static void Configure(KestrelServerOptions kestrel, HttpSettings settings)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = 256;
        kestrel.Limits.MaxRequestBodySize = RouteLimits.MaxBodyBytes;
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(60);
        kestrel.Listen(settings.Listen, listen =>
        {
            listen.Protocols = HttpProtocols.Http1;
            if (settings.Certificate is not null)
            {
                listen.UseHttps(PemFile.Certificate(settings.Certificate, settings.Key), https =>
                    https.ServerCertificateChain = PemFile.Certificates(settings.Certificate));
            }
        });
    }

    private static void AddServices(IServiceCollection services, ILogger log)
    {
        services.AddSerilog(log).AddRoutingCore().AddSingleton<IHostLifetime, OwnedLifetime>().AddWindowsService();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => JsonStyle.Configure(json.SerializerOptions));
        services.AddRateLimiter(RouteLimits.Configure).AddOpenApi(ApiDescription.Configure);
    }

    /// <summary>The command handles Ctrl+C and SIGTERM, since it has a result to print after them.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
