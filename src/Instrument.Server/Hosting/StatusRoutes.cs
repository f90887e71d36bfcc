using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Server.Http;
using Instrument.Server.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Hosting;

/// <summary>How the service is: ok, degraded (an alarm is raised) or stalled. A client without the token learns no more than that.</summary>
internal sealed record Health(string Status, IEnumerable<string>? Problems);

/// <summary>What stays the same from one result to the next.</summary>
internal sealed record StandInfo(StandDetails Details, string Version, IReadOnlyDictionary<string, CalibrationStatus> Certificates);

/// <summary>The routes about the service itself.</summary>
internal sealed class StatusRoutes(StandService service, AccessGuard guard)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder status = routes.MapGroup("").WithTags("Status");
        status.MapGet("/api/stand", Info).WithSummary("The stand's details and the program's version");
        status.MapGet("/healthz", HealthOf).Produces<Health>().Produces<Health>(StatusCodes.Status503ServiceUnavailable)
            .WithSummary("Whether the service is working");
        status.MapGet("/metrics", Metrics).Produces<string>(contentType: "text/plain").WithSummary("Results and counters for Prometheus");
    }

    private StandInfo Info() => new(
        service.Stand.Definition.Details,
        ProgramVersion.Current,
        service.Stand.Definition.Devices.Where(device => device.Certificate is not null).ToDictionary(device => device.Name, device => device.Certificate!));

    // A missing device is not the service's fault, and restarting it would not help: only a stall answers 503.
    private JsonHttpResult<Health> HealthOf(HttpRequest request)
    {
        string[] problems = [.. service.Stand.Snapshot.Alarms.Select(alarm => $"{alarm.Channel ?? alarm.Device ?? alarm.Kind.Word()}: {alarm.Text}")];
        Health health = new(service.Stand.IsStalled ? "stalled" : problems.Length > 0 ? "degraded" : "ok", guard.HasToken(request) ? problems : null);
        return TypedResults.Json(health, statusCode: service.Stand.IsStalled ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK);
    }

    private Task Metrics(HttpResponse response, CancellationToken left)
    {
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return StandMetrics.Write(service.Stand.Snapshot, service.Broker, response.Body, left);
    }
}
