using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using static System.FormattableString;

namespace Instrument.Reports.Measurements;

/// <summary>Gathers a report from a recording, one run of one channel at a time, each under what held when it was taken.</summary>
/// <param name="place">The recording's folder.</param>
/// <param name="request">What overrides the recorded stand.</param>
/// <param name="interval">A sample interval that overrides the recorded one.</param>
public sealed class RecordingReport(string place, ReportRequest request, double? interval = null)
{
    private const string NotLearned = "U comes from these readings alone, as it does for the stand's run. "
        + "The stand's window and its fresh measurements use the noise that this channel has learned, so their U can differ.";

    private readonly List<ReportedChannel> _channels = [];
    private readonly HashSet<string> _remarks = [];
    private readonly HashSet<StandEvent> _events = [];
    private List<DatasetChannel>? _correlated = [];

    public Report Gather(IReadOnlyList<(string Name, Period Period)> wanted)
    {
        using RecordingReader recording = new(place);
        List<(string Name, RecordedPart Part)> parts = [];
        foreach ((string name, Period period) in wanted)
        {
            List<RecordedPart> found = new RecordedChannels(recording, period).Parts(name);
            parts.AddRange(found.Select(part => (name, part)));
            _correlated = found.Count > 1 ? null : _correlated;
            if (found.Count == 0)
            {
                _remarks.Add($"{name} has no readings in this span.");
                continue;
            }

            _events.UnionWith(recording.Events(period, name, Report.MaxEvents + 1));
        }

        if (parts.Count == 0)
        {
            throw new InputException($"{place}: the recording has no readings in this span. Widen --from and --to.");
        }

        bool isOneItem = parts.TrueForAll(one => one.Part.Item == parts[0].Part.Item);
        foreach ((string name, RecordedPart part) in parts)
        {
            Add(recording, name, part, Report.Parts(_channels.Count, parts.Count), isOneItem);
        }

        (string, string?)[] source = [("recording", place), .. _remarks.Select(remark => ("note", (string?)remark))];
        return new(_channels, source, [.. _events.OrderBy(happened => happened.Time)])
        {
            Correlation = Report.Correlate(_correlated ?? [], request.Analysis),
        };
    }

    private void Add(RecordingReader recording, string name, RecordedPart part, int plotParts, bool isOneItem)
    {
        // A part's period is closed around its readings, so the command finds the same ones however the recording grows.
        Period period = part.Period;
        StandFacts stand = StandFacts.Recorded(recording, period);
        AnalysisSettings settings = stand.Channel(name, part.Series.Unit).Definition?.Analysis.OverriddenBy(request.Analysis)
            ?? request.Analysis;
        RecordedChannels recorded = new(recording, period, settings, interval);
        if (recorded.Read(name) is not { } plain)
        {
            return;
        }

        (Dataset read, string[] terms) = request.WithTerms(new Dataset([plain], new ReadNotes("recording")));
        DatasetChannel stored = read.Channels[0];

        // After a change of the null, only the readings since then were taken.
        DateTimeOffset from = stored.Flags.Any(flag => flag.Code == FlagCodes.Nulled) ? stored.Start!.Value : period.From!.Value;

        // A run that a null began is asked for from half an interval before its first reading. Then no reading was left out.
        if ((from - period.From!.Value).TotalSeconds < 0.75 * stored.Interval)
        {
            stored = stored with { Flags = [.. stored.Flags.Where(flag => flag.Code != FlagCodes.Nulled)] };
        }

        string[] given = interval is double seconds ? ["--interval", Invariant($"{seconds:R}s")] : [];
        string[] source = [place, "--column", name, "--from", Period.Format(from), "--to", Period.Format(period.To!.Value), .. given, .. terms];
        HashSet<string> devices = [part.Series.Device, .. recorded.Sources(name).Skip(1).SelectMany(recording.Devices)];

        // A stand file that the user names cannot put the readings of several items under one.
        StandDetails? details = request.Stand?.Details ?? stand.Details;
        stand = stand with
        {
            Details = isOneItem || details is null ? details : details with { DeviceUnderTest = part.Item },
            Devices = stand.Devices.Where(device => devices.Contains(device.Key)).ToDictionary(),
        };
        ReportedChannel channel = ReportedChannel.From(stored, request.Analysis, stand, source, plotParts);
        string?[] remarks =
        [
            part.Cause is { } cause ? $"A new run, because {new RunBegan(cause).Reason}." : null,
            channel.Remark,
            settings.LearnsNoise && channel.Result.TypeA.Noise is null ? NotLearned : null,
        ];
        _channels.Add(channel with { Remark = string.Join(' ', remarks.OfType<string>()) is { Length: > 0 } remark ? remark : null });
        _remarks.UnionWith(read.Notes.Remarks);
        _correlated?.Add(stored);
        _correlated = _channels.Sum(one => one.Slots) > Report.MaxCorrelatedReadings ? null : _correlated;
    }
}
