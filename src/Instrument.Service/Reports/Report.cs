using System.Globalization;
using System.Security.Cryptography;
using Instrument.Input;
using Instrument.Service.Results;
using Instrument.Service.Stored;
using Instrument.Storage.Files;
using Instrument.Storage.Recording;

namespace Instrument.Service.Reports;

/// <summary>The contents of a measurement report, gathered from a file or a recording.</summary>
/// <param name="Channels">The results.</param>
/// <param name="Stand">Who measured what, and with which instruments.</param>
/// <param name="Source">Where the readings are, and how they were read.</param>
/// <param name="Events">The journal of the period.</param>
internal sealed record Report(IReadOnlyList<ReportedChannel> Channels, StandFacts Stand, IReadOnlyList<(string Label, string? Text)> Source, IReadOnlyList<StandEvent> Events)
{
    /// <summary>Channels beyond so many get their figures in numbers only: a browser takes a second to draw a few.</summary>
    public const int MostPlotted = 64;

    public const int MostEvents = 500;

    /// <param name="path">A measurement file, or <c>-</c> for standard input.</param>
    /// <param name="stored">What was read from it.</param>
    /// <param name="reading">The options that it was read with, as they were typed.</param>
    /// <param name="asked">The analysis.</param>
    /// <param name="stand">The stand file's details, if one was given.</param>
    public static Report OfFile(string path, StoredReadings stored, IReadOnlyList<string> reading, AnalysisSettings asked, StandFacts? stand)
    {
        ReportedChannel[] channels = [.. stored.Channels.Select((channel, index) =>
            ReportedChannel.Of(channel, asked, stand?.Channel(channel.Name), [path, .. reading], Parts(index, stored.Channels.Count)))];
        return new(channels, stand ?? new(), [("file", path == "-" ? "standard input" : path), ("SHA-256 of the file", HashOfFile(path)), .. ReadNoteLines.Of(stored)], []);
    }

    /// <param name="place">The recording's folder.</param>
    /// <param name="wanted">Each channel with its period.</param>
    /// <param name="interval">A sample interval that overrides the recorded one.</param>
    /// <param name="asked">Settings that override those of the recorded stand.</param>
    /// <param name="stand">A stand file whose details replace the recorded ones.</param>
    public static Report OfRecording(string place, IReadOnlyList<(string Name, Period Period)> wanted, double? interval, AnalysisSettings asked, StandFacts? stand)
    {
        using RecordingReader recording = new(place);
        List<ReportedChannel> channels = [];
        List<(string Label, string? Text)> source = [("recording", place)];
        HashSet<StandEvent> events = [];
        DateTimeOffset? last = null;
        foreach ((string name, Period period) in wanted)
        {
            // The period is closed around the readings, so that the command finds the same ones however the recording grows.
            if (recording.Extent([name], period) is not { From: { } from, To: { } to } closed)
            {
                source.Add(("note", $"{name} has no readings in this span."));
                continue;
            }

            ReadOptions options = new() { Columns = [name], From = Period.Format(from), To = Period.Format(to), Interval = interval };
            string[] given = interval is double seconds ? ["--interval", seconds.ToString("R", CultureInfo.InvariantCulture) + "s"] : [];
            ReportedChannel channel = ReportedChannel.Of(
                StoredReadings.Read(place, options, null).Channels[0], asked, StandFacts.Recorded(recording, closed).Channel(name),
                [place, "--column", name, "--from", options.From, "--to", options.To, .. given], Parts(channels.Count, wanted.Count));
            channels.Add(channel with { End = to.UtcDateTime });
            events.UnionWith(recording.Events(period, name, MostEvents + 1));
            last = last > to ? last : to;
        }

        StandFacts facts = last is null
            ? throw new InputException($"{place}: the recording has no readings in this span. Widen --from and --to.")
            : StandFacts.Recorded(recording, new Period(last.Value.AddMicroseconds(-1), last));
        HashSet<string> devices = [.. channels.SelectMany(channel => recording.Query("SELECT device FROM series WHERE channel = ?1", row => row.GetString(0), channel.Result.Name))];
        facts = facts with
        {
            Details = stand?.Details ?? facts.Details,

            // A derived channel names no device of its own, and may rest on any.
            Devices = facts.Devices.Where(device => devices.Contains(device.Key) || !devices.IsSubsetOf(facts.Devices.Keys)).ToDictionary(),
        };
        return new(channels, facts, source, [.. events.OrderBy(happened => happened.Time)]);
    }

    /// <summary>The channels share a budget of points, which keeps the file small.</summary>
    private static int Parts(int index, int channels) => index < MostPlotted ? Math.Clamp(8000 / Math.Min(channels, MostPlotted), 100, 800) : 0;

    /// <summary>Null for a pipe, which has no length and cannot be read twice.</summary>
    private static string? HashOfFile(string path)
    {
        if (path == "-" || new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return file.CanSeek ? Convert.ToHexStringLower(SHA256.HashData(file)) : null;
    }
}
