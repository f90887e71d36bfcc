using System.Text;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Instrument.Core.Time;
using Instrument.Evaluation.Measurements;
using Instrument.Files.Export;
using Instrument.Metrology.Json;
using Instrument.Recording;
using Instrument.Reports.Measurements;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Http;

/// <summary>A fresh measurement of several channels at once; with none named, of all.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BatchRequest(IReadOnlyList<string>? Channels = null) : MeasureRequest;

internal sealed record MeasuredBatch(IEnumerable<MeasurementJson> Measurements);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record VoidRequest(string? Reason);

/// <summary>The routes about stored measurements.</summary>
internal sealed class MeasurementRoutes(StandAccess access)
{
    public const int MaxListed = 10_000;

    private const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private MeasurementStore Store => new(access.Folder());

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder api = routes.MapGroup("/api").WithTags("Measurements")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPost("/measurements", Measure).WithSummary("Measure one item on several channels at once, store the results, and answer when done");
        api.MapGet("/measurements", List).RequireRateLimiting(RouteLimits.Heavy).WithSummary("The stored measurements, oldest first, and their yield");
        api.MapGet("/measurements.csv", Csv).RequireRateLimiting(RouteLimits.Download).Produces<string>(contentType: "text/csv")
            .WithSummary("The same as CSV");
        api.MapGet("/measurements.xlsx", Workbook).RequireRateLimiting(RouteLimits.Download).Produces<byte[]>(contentType: Xlsx)
            .WithSummary("The same as a workbook");
        api.MapGet("/measurements/{id:long}", (long id) => MeasurementList.ToJson(Store.Find(id))).WithSummary("One stored measurement");
        api.MapGet("/measurements/{id:long}/report.html", ReportOf).RequireRateLimiting(RouteLimits.Heavy).Produces<string>(contentType: "text/html")
            .WithSummary("Its report");
        api.MapPost("/measurements/{id:long}/void", Void).RequireRateLimiting(RouteLimits.Change)
            .WithSummary("Mark it as not to be used, with a reason");
    }

    private async Task<MeasuredBatch> Measure(BatchRequest request, CancellationToken left)
    {
        IEnumerable<string> names = request.Channels is [_, ..] named ? named : access.Stand.Snapshot.Channels.Select(channel => channel.Name);
        return new((await access.MeasureAsync(names, request, left)).Select(one => one.ToJson()));
    }

    private static bool Fits(StoredMeasurement stored, TextSearch words) =>
        words.Finds(stored.Item, stored.Channel, stored.Operator, stored.Note);

    private JsonObject List(string? item, string? channel, string? verdict, string? from, string? to, string? search, int limit = MaxListed)
    {
        (MeasurementFilter filter, TextSearch words, MeasurementStore store) =
            (FilterOf(item, channel, verdict, from, to), new(search), Store);
        StandAccess.Within(limit, 1, MaxListed, nameof(limit));
        List<StoredMeasurement> lot = store.Verdicts(filter with { Verdict = null }).FindAll(one => Fits(one, words));
        List<StoredMeasurement> found = lot.FindAll(one => filter.Verdict is null || one.Verdict == filter.Verdict);
        JsonObject list = MeasurementList.ToJson(
            words.IsEmpty ? store.List(filter, limit) : found.TakeLast(limit).Select(one => store.Find(one.Id)), LotYield.Of(lot));
        list["total"] = found.Count;
        return list;
    }

    private Task Csv(
        HttpResponse response, string? item, string? channel, string? verdict, string? from, string? to, string? search,
        CancellationToken left)
    {
        IEnumerable<object?[]> rows = Rows(FilterOf(item, channel, verdict, from, to), new(search));
        (response.ContentType, response.Headers.ContentDisposition) = ("text/csv; charset=utf-8", "attachment; filename=measurements.csv");
        return TableExport.WriteCsvAsync(MeasurementList.Columns, rows, response.Body, left);
    }

    private Task Workbook(
        HttpResponse response, string? item, string? channel, string? verdict, string? from, string? to, string? search,
        CancellationToken left)
    {
        IEnumerable<object?[]> rows = Rows(FilterOf(item, channel, verdict, from, to), new(search));
        (response.ContentType, response.Headers.ContentDisposition) = (Xlsx, "attachment; filename=measurements.xlsx");
        return TableExport.WriteXlsxAsync(MeasurementList.Columns, rows, response.Body, left);
    }

    private IEnumerable<object?[]> Rows(MeasurementFilter filter, TextSearch words) =>
        Store.List(filter, one => Fits(one, words) ? MeasurementList.ToRow(one) : null).OfType<object?[]>();

    private FileContentHttpResult ReportOf(long id)
    {
        string html = ReportWriter.Write(StoredReport.Gather(access.Folder(), [id]), access.Stand.Time.GetUtcNow()).Html();
        return TypedResults.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", $"measurement-{id}.html");
    }

    private JsonObject Void(long id, VoidRequest request) => MeasurementList.ToJson(Store.Void(id, request.Reason ?? "", access.Stand.Time.GetUtcNow()));

    private MeasurementFilter FilterOf(string? item, string? channel, string? verdict, string? from, string? to) =>
        MeasurementFilter.Parse(item, channel, verdict, Period.Parse(from, to, access.Stand.Time.GetUtcNow()));
}
