using System.Text;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Recording;
using Instrument.Service.Http;
using Instrument.Service.Reports;
using Instrument.Service.Results;
using Instrument.Service.Stands;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Service.Dashboard;

/// <summary>The report of the stand's own recording, as the <c>report</c> command writes it.</summary>
internal sealed class ReportRoute(Stand stand)
{
    /// <summary>A channel is analysed in memory, and the service must stay small. The command has no such limit.</summary>
    public const int MostReadings = 2_000_000;

    private readonly Lock _oneAtATime = new();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet("/api/report.html", Download).RequireRateLimiting(WebServer.Download)
        .WithTags("Recording").Produces<string>(contentType: "text/html").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound)
        .WithSummary("The measurement report of a period, or of each channel's window or run");

    private FileContentHttpResult Download(string[] channel, string? from, string? to, string? view)
    {
        string folder = stand.Archivist?.Recorder.Folder
            ?? throw new Refusal(StatusCodes.Status404NotFound, "A report is made from the recording, and this stand keeps none. Turn it on under 'recording' in the stand file.");
        DateTimeOffset now = stand.Time.GetUtcNow();
        IEnumerable<string> names = channel.Length > 0 ? channel.Distinct() : stand.Channels.Select(live => live.Name);
        (string Name, Period Period)[] wanted = [.. names.Select(name => (name, view is null ? Period.Parse(from, to, now) : PeriodOf(name, view, now)))];
        lock (_oneAtATime)
        {
            CheckSize(folder, wanted);
            string html = ReportWriter.Write(new RecordingReport(folder, new ReportRequest()).Of(wanted), now).Html();
            return TypedResults.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", "report.html");
        }
    }

    private Period PeriodOf(string name, string view, DateTimeOffset now) => view is "window" or "run"
        ? new Period(Tile.StartOf(LiveRoutes.ChannelOf(stand, name).Result, view == "run") ?? now)
        : throw new InputException($"view: '{view}' is neither 'window' nor 'run'.");

    private void CheckSize(string folder, (string Name, Period Period)[] wanted)
    {
        using RecordingReader recording = new(folder);
        List<string> recorded = recording.Channels();
        foreach ((string name, Period period) in wanted)
        {
            string known = recorded.Contains(name) ? name : LiveRoutes.ChannelOf(stand, name).Name;
            double? slots = recording.Query(
                "SELECT max((min(max(last_time), ?3) - max(min(time), ?2)) / 1e6 / coalesce(min(interval), 1), 0) FROM blocks WHERE series IN (SELECT id FROM series WHERE channel = ?1) AND last_time >= ?2 AND time < ?3",
                row => row[0] as double?, known, period.Start, period.End)[0];
            if (slots > MostReadings)
            {
                throw new InputException(
                    $"{name}: this period spans more than {Notation.Fixed(MostReadings, 0)} readings, too many for the running service. Choose a shorter one, or use the command 'instrument report' on the recording.");
            }
        }
    }
}
