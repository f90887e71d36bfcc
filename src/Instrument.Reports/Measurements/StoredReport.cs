using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Core.Time;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Measurements;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Reports.Measurements;

/// <summary>Gathers a report of stored measurements. They are worked out again from their readings, beside what was said at the time.</summary>
public static class StoredReport
{
    public static Report Gather(string folder, IEnumerable<long> ids)
    {
        MeasurementStore store = new(folder);
        StoredMeasurement[] stored = [.. ids.Distinct().Select(store.Find)];
        ReportedChannel[] channels = [.. stored.Select((one, index) => ChannelOf(folder, one, Report.Parts(index, stored.Length)))];
        (string, string?)[] source =
        [
            ("stored measurement", $"{string.Join(", ", stored.Select(one => one.Id))} in {folder}"),
            .. stored.Select(one => one.Note).Distinct().Select(note => ("note", note)),
        ];
        return new(channels, source, []);
    }

    private static ReportedChannel ChannelOf(string folder, StoredMeasurement stored, int parts)
    {
        MeasurementContext context = MeasurementList.ContextOf(stored) ?? throw new InputException($"Measurement {stored.Id} is damaged.");
        JsonNode answered = JsonNode.Parse(stored.Result)!;
        double[] readings = new MeasurementStore(folder).Readings(stored.Id);
        if (readings.Length == 0)
        {
            throw new InputException(
                $"Measurement {stored.Id} has no readings to report on: they were none, or too many to keep. It gave {context.Statement}.");
        }

        DatasetChannel record = new(stored.Channel, (string?)answered["unit"], readings, (double?)answered["sampleInterval"], context.Since?.UtcDateTime, [])
        {
            BudgetNode = context.Budget.ToNode(),
        };
        StandFacts stand = new()
        {
            Details = context.Stand with { DeviceUnderTest = stored.Item, Operator = stored.Operator },
            Recorder = context.Program,
            Devices = context.Devices,
        };
        AnalysisSettings settings = AnalysisSettings.From([.. context.Analysis.Select(pair => (pair.Key, pair.Value))]);
        ReportedChannel channel = ReportedChannel.From(record, settings, stand, [], parts);

        // How the readings arrived is known only from the time, and so is the verdict that was given.
        Flag[] then = answered["flags"].Deserialize<Flag[]>(JsonStyle.Options)!;
        if (answered["noise"].Deserialize<NoiseOrigin>(JsonStyle.Options) is { } noise)
        {
            // The long record is not stored, so the interval that it gave stands.
            Interval? learned = answered["interval"].Deserialize<Interval>(JsonStyle.Options);
            channel = channel with { Result = record.Result(channel.Result.TypeA with { Interval = learned, Noise = noise, Flags = [] }) };
        }

        MeasurementResult result = channel.Result.WithFlags(then.Where(flag => !channel.Result.HasFlag(flag.Code)));
        ReadingCheck check = ExcursionWatch.Check(context.Limits.Readings, readings, record.Interval);
        Flag? voided = stored.Voided is { } cause ? new("VOID", $"This measurement was voided on {Period.Format(cause.Time)}: {cause.Reason}") : null;
        Flag? shortfall = (string?)answered["shortfall"] is { } why ? new("shortfall", $"It ended short of its goal: {why.TrimEnd('.')}.") : null;
        result = result.JudgedBy(context.Limits, View.Measurement, check).WithFlags(voided, shortfall);
        bool isSame = result.ToString() == context.Statement && result.Conformity?.Verdict.Word() == stored.Verdict;
        string said = $"{context.Statement}{(stored.Verdict is null ? "" : $", {stored.Verdict}")}";
        return channel with
        {
            Command = ReportedChannel.CommandOf("report", [folder, "--measurement", $"{stored.Id}", "--output", "report.html"]),
            Result = voided is null ? result : result with { Conformity = null },
            Remark = isSame ? null : $"This version works the readings out differently from Instrument {context.Program}, which gave {said}.",
        };
    }
}
