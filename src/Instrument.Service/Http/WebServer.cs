using System.Net.Sockets;
using Instrument.Core;
using Instrument.Service.Configuration;
using Instrument.Service.Dashboard;
using Instrument.Service.Hosting;
using Instrument.Service.Results;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace Instrument.Service.Http;

/// <summary>Builds the HTTP server. It reads no settings file and no ASPNETCORE_ variable: the stand file alone says where it listens.</summary>
internal static class WebServer
{
    /// <summary>Routes that compute or query: a few at a time, so that they leave the processor to the stand.</summary>
    public const string Heavy = "heavy";

    /// <summary>Routes that last as long as the client takes; apart, so that a slow one holds up no query.</summary>
    public const string Download = "download";

    public const string Stream = "stream";

    /// <summary>Routes that add to the recording.</summary>
    public const string Change = "change";

    public const int MostStreams = 64;
    public const int LargestBody = 16 << 10;

    public static async Task<WebApplication> Start(HttpSettings settings, AccessGuard guard, StandService service, ILogger log)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "Instrument" });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings));
        if (settings.Certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        AddServices(builder.Services, log);
        WebApplication app = builder.Build();
        app.Use(guard.Invoke).Use(Refusal.Catch).UseRouting().UseRateLimiter();
        app.MapGet(ApiDescription.Route, ApiDescription.Write).ExcludeFromDescription().RequireRateLimiting(Heavy);
        new LiveRoutes(service.Stand, app.Lifetime.ApplicationStopping).Map(app);
        new RecordingRoutes(service.Stand, app.Lifetime.ApplicationStopping).Map(app);
        new StatusRoutes(service, guard).Map(app);
        new DashboardRoutes(service.Stand, app.Lifetime.ApplicationStopping).Map(app);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            return settings.GivesWay
                ? await Start(settings with { Listen = new(settings.Listen.Address, 0), GivesWay = false }, guard, service, log)
                : throw new InputException($"Cannot listen on {settings.Listen}: {error.GetBaseException().Message.TrimEnd('.')}. Choose another address with --listen; port 0 takes any free one.", error);
        }
    }

    private static void Configure(KestrelServerOptions kestrel, HttpSettings settings)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = 256;
        kestrel.Limits.MaxRequestBodySize = LargestBody;
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(60);
        kestrel.Listen(settings.Listen, listen =>
        {
            listen.Protocols = HttpProtocols.Http1;
            if (settings.Certificate is not null)
            {
                listen.UseHttps(PemFile.Certificate(settings.Certificate, settings.Key), https => https.ServerCertificateChain = PemFile.Certificates(settings.Certificate));
            }
        });
    }

    private static void AddServices(IServiceCollection services, ILogger log)
    {
        services.AddSerilog(log).AddRoutingCore().AddSingleton<IHostLifetime, OwnedLifetime>().AddWindowsService();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => ResultJson.Configure(json.SerializerOptions));
        services.AddRateLimiter(limits =>
        {
            limits.OnRejected = (rejected, _) => new(Refusal.Write(rejected.HttpContext, StatusCodes.Status429TooManyRequests, "Too many requests of this kind at once. Try again in a moment."));
            limits.AddConcurrencyLimiter(Heavy, limit => (limit.PermitLimit, limit.QueueLimit) = (2, 64));
            limits.AddConcurrencyLimiter(Download, limit => limit.PermitLimit = 4);
            limits.AddConcurrencyLimiter(Stream, limit => limit.PermitLimit = MostStreams);
            limits.AddTokenBucketLimiter(Change, limit => (limit.TokenLimit, limit.TokensPerPeriod, limit.ReplenishmentPeriod) = (1000, 100, TimeSpan.FromSeconds(1)));
        });
    }

    /// <summary>The command handles Ctrl+C and SIGTERM, since it has a result to print after them.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
