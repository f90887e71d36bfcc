using System.Text;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Metrology.Text;
using Instrument.Recording;
using Instrument.Reports.Measurements;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Dashboard;

/// <summary>The report of the stand's own recording, as the <c>report</c> command writes it.</summary>
internal sealed class ReportRoute(StandAccess access)
{
    /// <summary>A report takes a core that the stand needs. The command has no such limit.</summary>
    public const int MaxReadings = 2_000_000;

    private readonly Lock _oneAtATime = new();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet("/api/report.html", Download)
        .RequireRateLimiting(RouteLimits.Download)
        .WithTags("Recording")
        .Produces<string>(contentType: "text/html")
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .WithSummary("The measurement report of a period, or of each channel's window or run");

    private FileContentHttpResult Download(string[] channel, string? from, string? to, string? view)
    {
        (string folder, DateTimeOffset now) = (access.Folder(), access.Stand.Time.GetUtcNow());
        IEnumerable<string> names = channel.Length > 0 ? channel.Distinct() : access.Stand.Snapshot.Channels.Select(live => live.Name);
        (string Name, Period Period)[] wanted = [.. names.Select(name => (name, view is null ? Period.Parse(from, to, now) : PeriodOf(name, view, now)))];
        lock (_oneAtATime)
        {
            CheckSize(folder, wanted);
            string html = ReportWriter.Write(new RecordingReport(folder, new ReportRequest()).Gather(wanted), now).Html();
            return TypedResults.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", "report.html");
        }
    }

    private Period PeriodOf(string name, string view, DateTimeOffset now) =>
        new(Tile.StartOf(StandAccess.IsRun(view) ? access.Channel(name).Run : access.Channel(name).Window) ?? now);

    private void CheckSize(string folder, (string Name, Period Period)[] wanted)
    {
        using RecordingReader recording = new(folder);
        List<string> recorded = recording.Channels();
        foreach ((string name, Period period) in wanted)
        {
            if (recording.Slots(recorded.Contains(name) ? name : access.Channel(name).Name, period) > MaxReadings)
            {
                throw new InputException(
                    $"{name}: this period spans more than {Notation.Fixed(MaxReadings, 0)} readings, too many for the running service. "
                    + "Choose a shorter one, or use the command 'instrument report' on the recording.");
            }
        }
    }
}
