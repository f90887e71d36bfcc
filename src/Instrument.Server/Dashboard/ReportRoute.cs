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
        (string Name, Period Period)[] wanted =
            view is null ? [.. names.Select(name => (name, Period.Parse(from, to, now)))] : access.Views(channel, view);
        lock (_oneAtATime)
        {
            CheckSize(access, wanted);
            string html = ReportWriter.Write(new RecordingReport(folder, new ReportRequest()).Gather(wanted), now).Html();
            return TypedResults.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", access.FileName(channel, "html"));
        }
    }

    /// <summary>Counts readings, not slots: the night between two short runs costs nothing.</summary>
    public static void CheckSize(StandAccess access, IEnumerable<(string Name, Period Period)> wanted)
    {
        using RecordingReader recording = new(access.Folder());
        List<string> recorded = recording.Channels();
        foreach ((string name, Period period) in wanted)
        {
            if (recording.Extent([recorded.Contains(name) ? name : access.Channel(name).Name], period) is { To: { } end } extent
                && recording.Slots(name, extent) > MaxReadings
                && History.Read(recording, name, extent, 1, end).Points.Sum(point => point.Count) > MaxReadings)
            {
                throw new InputException(
                    $"{name}: this period holds more than {Notation.Fixed(MaxReadings, 0)} readings, too many for the running service. "
                    + "Choose a shorter one, as by zooming in History.");
            }
        }
    }
}
