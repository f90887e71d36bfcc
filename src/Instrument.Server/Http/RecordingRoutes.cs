using System.Text.Json.Serialization;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Engine.Events;
using Instrument.Evaluation.Datasets;
using Instrument.Files.Export;
using Instrument.Recording;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace Instrument.Server.Http;

/// <summary>A channel's past. Each point covers <paramref name="Step"/> seconds; so does each of the stored results.</summary>
internal sealed record ChannelHistory(
    DateTimeOffset? From, DateTimeOffset? To, double Step, IEnumerable<HistoryPoint> Points, IEnumerable<PastResult> Results,
    IEnumerable<PastChange> Changes);

/// <summary>From this time on the readings are of another item, or from another instrument.</summary>
internal sealed record PastChange(DateTimeOffset Time, string Kind, string? Text);

/// <summary>The headline figures of the window and the run, as they were stored.</summary>
internal sealed record PastResult(DateTimeOffset Time, string? Unit, long N, double? Mean,
    double? HalfWidth, double? NEff, double? RunMean, double? RunHalfWidth, string[] Flags);

/// <summary>Raw readings, one for each slot from <paramref name="Start"/> to <paramref name="End"/>; null for a hole.</summary>
internal sealed record RawSpan(string? Unit, DateTimeOffset? Start, DateTimeOffset? End, double? SampleInterval, IEnumerable<double?> Readings);

internal sealed record JournalPage(IReadOnlyList<StandEvent> Events);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NoteRequest(string Text, string? Channel = null);

/// <summary>The routes about the past.</summary>
internal sealed class RecordingRoutes(StandAccess access)
{
    public const int MaxRawReadings = 200_000;
    public const int MaxNoteLength = 2000;

    private const int EventsAtOnce = 10_000;

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder api = routes.MapGroup("/api").WithTags("Recording")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("/channels/{name}/history", HistoryOf).RequireRateLimiting(RouteLimits.Heavy)
            .WithSummary("Readings by minimum and maximum, and stored results, over any period");
        api.MapGet("/channels/{name}/readings", Raw).RequireRateLimiting(RouteLimits.Heavy).WithSummary("The raw readings of a short period");
        api.MapGet("/readings.csv", Download).RequireRateLimiting(RouteLimits.Download)
            .Produces<string>(contentType: "text/csv").WithSummary("The raw readings of any period as CSV");
        routes.MapGet("/dashboard/readings", Check).RequireRateLimiting(RouteLimits.Heavy).ExcludeFromDescription();
        api.MapGet("/journal", Events).RequireRateLimiting(RouteLimits.Heavy)
            .WithSummary("The latest events of a period, oldest first: gaps, alarms, resets, notes");
        api.MapPost("/notes", Note).RequireRateLimiting(RouteLimits.Change).WithSummary("Add a note to the journal");
    }

    private ChannelHistory HistoryOf(string name, string? from, string? to, int points = 1000)
    {
        using RecordingReader recording = Open();
        string channel = Recorded(recording, name);
        History history = History.Read(recording, channel, PeriodOf(from, to),
            StandAccess.Within(points, 1, 10_000, nameof(points)), access.Stand.Time.GetUtcNow());
        IEnumerable<PastResult> results = recording.Results(channel, history.Period, history.Step).Select(stored => new PastResult(
            stored.Time, stored.Series.Unit, stored.N, stored.Mean, stored.HalfWidth, stored.NEff, stored.RunMean, stored.RunHalfWidth,
            stored.Flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        IEnumerable<string> devices =
            new RecordedChannels(recording, history.Period).Sources(channel).SelectMany(recording.Devices).Distinct();
        PastChange[] changes =
        [
            .. recording.Provenance.Items.Skip(1).Select(item => new PastChange(item.Since, "item", item.Text)),
            .. devices.SelectMany(device => recording.Provenance.Identities(device).Skip(1))
                .Select(identity => new PastChange(identity.Since, "instrument", identity.Text)),
        ];
        (DateTimeOffset? start, DateTimeOffset? end) = history.Period;
        IEnumerable<PastChange> within = changes.Where(change => change.Time >= start && change.Time < end).OrderBy(change => change.Time);
        return new(start, end, (double)history.Step / UnixTime.Second, history.Points, results, within);
    }

    private RawSpan Raw(string name, string? from, string? to)
    {
        using RecordingReader recording = Open();
        RecordedChannel? span = RecordedChannel.Read(recording, Recorded(recording, name), PeriodOf(from, to), MaxRawReadings);
        return new(span?.Series.Unit, span?.Start, span?.End, span?.Interval,
            span?.Readings.ToArray().Select(reading => double.IsNaN(reading) ? null : (double?)reading) ?? []);
    }

    private async Task Download(HttpResponse response, string[] channel, string? from, string? to, string? view, CancellationToken left)
    {
        using CancellationTokenSource end = access.Until(left);
        using RecordingReader recording = Open();
        using ReadingRows rows = RowsOf(recording, channel, from, to, view);
        ContentDispositionHeaderValue attachment = new("attachment");
        attachment.SetHttpFileName(access.FileName(channel, "csv"));
        (response.ContentType, response.Headers.ContentDisposition) = ("text/csv; charset=utf-8", attachment.ToString());
        await CsvExport.Write(rows, response.Body, null, end.Token);
    }

    /// <summary>A page hears nothing of how a download goes, so it asks first.</summary>
    private void Check([FromQuery] string[] channel, string? from, string? to, string? view)
    {
        using RecordingReader recording = Open();
        using ReadingRows rows = RowsOf(recording, channel, from, to, view);
        if (!rows.MoveNext())
        {
            throw new InputException(
                $"The recording has no readings of this {view ?? "period"}{(view is null ? "" : " yet")}, so nothing was downloaded.");
        }
    }

    private ReadingRows RowsOf(RecordingReader recording, string[] channel, string? from, string? to, string? view)
    {
        if (view is null)
        {
            List<string> names = channel.Length == 0 ? recording.Channels()
                : [.. channel.Distinct().Select(name => Recorded(recording, name))];
            return new(recording, names, PeriodOf(from, to));
        }

        (string Name, Period Period)[] views = access.Views(channel, view);
        Dictionary<string, DateTimeOffset?> starts = views.ToDictionary(one => one.Name, one => one.Period.From);
        return new(recording, [.. views.Select(one => one.Name)], new(starts.Values.Min()), starts);
    }

    private JournalPage Events(string? channel, string? from, string? to, string? kind, string? search, int limit = 200)
    {
        Period period = PeriodOf(from, to);
        StandAccess.Within(limit, 1, 10_000, nameof(limit));
        string? device = channel is null ? null : access.Stand.Snapshot.Find(channel)?.Device;

        // The newest are taken from memory: they may not be on the disk yet, or the disk may be what is wrong.
        StandEvent[] recent = [.. access.Stand.RecentEvents.Where(happened => !(happened.Time < period.From) && !(happened.Time >= period.To)
            && (channel is null || happened.Channel == channel || (happened.Channel is null && (happened.Device ?? device) == device)))];
        bool isRecording = access.Stand.Snapshot is { Recording: not null } now && now.Alarms.All(alarm => alarm.Kind != AlarmKind.Recording);
        using RecordingReader? recording = isRecording ? Open() : null;
        TextSearch words = new(search);
        bool IsWanted(StandEvent happened) =>
            (kind?.Split(',').Contains(happened.Kind.Name) ?? true) && words.Finds(happened.Text, happened.Channel, happened.Device);
        int step = kind is null && words.IsEmpty ? limit : EventsAtOnce;
        List<StandEvent> stored = recording is null ? []
            : [.. NewestFirst(recording, period, channel, step).Where(IsWanted).Take(limit).Reverse()];
        return new([.. stored.Concat(recent.Where(IsWanted).Except(stored)).OrderBy(happened => happened.Time).TakeLast(limit)]);
    }

    private static IEnumerable<StandEvent> NewestFirst(RecordingReader recording, Period period, string? channel, int step)
    {
        List<StandEvent> later = [];
        while (true)
        {
            // Each page overlaps the one before by a microsecond, which several events may share.
            List<StandEvent> page = recording.Events(period, channel, step);
            HashSet<StandEvent> seen = [.. later];
            StandEvent[] fresh = [.. page.Where(happened => !seen.Contains(happened)).Reverse()];
            foreach (StandEvent happened in fresh)
            {
                yield return happened;
            }

            if (page.Count < step || fresh.Length == 0)
            {
                yield break;
            }

            (later, period) = (page, period with { To = page[0].Time.AddMicroseconds(1) });
        }
    }

    private StandEvent Note(NoteRequest note) => note.Text?.Trim() is { Length: > 0 and <= MaxNoteLength } text
        ? access.Stand.AddEvent(EventKind.Note, text, note.Channel is null ? null : access.Channel(note.Channel).Name)
        : throw new InputException($"text: a note has 1 to {MaxNoteLength} characters.");

    private Period PeriodOf(string? from, string? to) => Period.Parse(from, to, access.Stand.Time.GetUtcNow());

    /// <summary>A channel that has left the stand file is still in the recording, and a new one is not yet.</summary>
    private string Recorded(RecordingReader recording, string name) =>
        recording.Channels().Contains(name) ? name : access.Channel(name).Name;

    private RecordingReader Open() => new(access.Folder());
}
