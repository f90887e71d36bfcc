using System.Globalization;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Files;
using Instrument.Recording;
using Instrument.Service.Records;

namespace Instrument.Service.Reports;

/// <summary>Gathers a report from a recording, one channel at a time.</summary>
/// <param name="place">The recording's folder.</param>
/// <param name="request">What overrides the recorded stand.</param>
/// <param name="interval">A sample interval that overrides the recorded one.</param>
internal sealed class RecordingReport(string place, ReportRequest request, double? interval = null)
{
    private readonly List<ReportedChannel> _channels = [];
    private readonly List<StoredChannel> _correlated = [];
    private readonly HashSet<string> _remarks = [];
    private readonly HashSet<StandEvent> _events = [];

    public Report Of(IReadOnlyList<(string Name, Period Period)> wanted)
    {
        using RecordingReader recording = new(place);
        foreach ((string name, Period period) in wanted)
        {
            // The period is closed around the readings, so that the command finds the same ones however the recording grows.
            if (recording.Extent([name], period) is { } closed)
            {
                Add(recording, name, closed, Report.Parts(_channels.Count, wanted.Count));
                _events.UnionWith(recording.Events(period, name, Report.MostEvents + 1));
            }
            else
            {
                _remarks.Add($"{name} has no readings in this span.");
            }
        }

        return new(_channels, Facts(recording), [("recording", place), .. _remarks.Select(remark => ("note", (string?)remark))], [.. _events.OrderBy(happened => happened.Time)])
        {
            Correlation = Report.Correlate(_correlated, request.Analysis),
        };
    }

    private void Add(RecordingReader recording, string name, Period period, int parts)
    {
        (string from, string to) = (Period.Format(period.From!.Value), Period.Format(period.To!.Value));
        (StoredReadings read, string[] terms) = request.WithTerms(StoredReadings.Read(place, new ReadOptions { Columns = [name], From = from, To = to, Interval = interval }, null));
        StoredChannel stored = read.Channels[0];
        if (stored.Flags.Any(flag => flag.Code == "nulled"))
        {
            // Only the readings since the last change of the null were taken.
            period = period with { From = stored.Start };
            from = Period.Format(period.From!.Value);
        }

        string[] given = interval is double seconds ? ["--interval", seconds.ToString("R", CultureInfo.InvariantCulture) + "s"] : [];
        ReportedChannel channel = ReportedChannel.Of(
            stored, request.Analysis, StandFacts.Recorded(recording, period).Channel(name), [place, "--column", name, "--from", from, "--to", to, .. given, .. terms], parts);

        // The hash is of the readings as recorded, with no null subtracted.
        string? hash = stored.Measurand?.Zero is null ? channel.Hash : ReportedChannel.HashOf(RecordedChannel.Read(recording, name, period)!.Readings.Span).Hash;
        _channels.Add(channel with { End = period.To!.Value.UtcDateTime, Hash = hash });
        _remarks.UnionWith(read.Notes.Remarks);
        _correlated.Add(stored);
        if (_channels.Sum(one => one.Slots) > Report.MostCorrelatedReadings)
        {
            _correlated.Clear();
        }
    }

    private StandFacts Facts(RecordingReader recording)
    {
        DateTimeOffset end = _channels.Max(channel => channel.End) ?? throw new InputException($"{place}: the recording has no readings in this span. Widen --from and --to.");
        StandFacts facts = StandFacts.Recorded(recording, new Period(end.AddMicroseconds(-1), end));
        HashSet<string> used = [.. _channels.SelectMany(channel => recording.Query("SELECT device FROM series WHERE channel = ?1", row => row.GetString(0), channel.Result.Name))];

        // A derived channel may rest on any device.
        bool anyIsDerived = _channels.Exists(channel => channel.Formula is not null);
        return facts with { Details = request.Stand?.Details ?? facts.Details, Devices = facts.Devices.Where(device => anyIsDerived || used.Contains(device.Key)).ToDictionary() };
    }
}
