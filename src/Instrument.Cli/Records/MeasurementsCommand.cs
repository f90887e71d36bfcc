using System.CommandLine;
using System.Text.Json.Nodes;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Evaluation.Measurements;
using Instrument.Recording;
using static System.FormattableString;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Records;

internal sealed class MeasurementsCommand : Command
{
    private readonly Argument<string> _folder =
        new("DIR") { Description = "The folder that a stand records into, or that was given to --data." };
    private readonly Option<string> _item = Text("--item", "ITEM", "Only this item's.");
    private readonly Option<string> _channel = Text("--channel", "NAME", "Only this channel's.");
    private readonly Option<string> _verdict = Text("--verdict", "pass|fail|undecided", "Only those with this verdict.");
    private readonly Option<string> _from = Text("--from", "TIME", "The start, as 2026-03-14T09:30:00Z, or as 2h for two hours ago.");
    private readonly Option<string> _to = Text("--to", "TIME", "The end, which is not included.");
    private readonly Option<long?> _readings =
        new("--readings") { HelpName = "ID", Description = "Give this measurement's readings instead." };
    private readonly Option<long?> _void =
        new("--void") { HelpName = "ID", Description = "Mark this measurement as not to be used. Needs --reason." };
    private readonly Option<string> _reason = Text("--reason", "TEXT", "Why it is void.");
    private readonly Option<string> _output =
        new("--output", "-o") { HelpName = "FILE", Description = "Write a .csv or .xlsx file, or - for CSV." };
    private readonly Option<bool> _json = new("--json") { Description = "Print them as JSON." };

    public MeasurementsCommand()
        : base(
            "measurements",
            "List, export or void stored measurements, and give their yield.\nExample: "
            + "instrument measurements instrument-data --item SN-013")
    {
        Arguments.Add(_folder);
        this.AddOptions(_item, _channel, _verdict, _from, _to, _output, _json, _readings, _void, _reason);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static string[] Cells(StoredMeasurement one) =>
    [
        $"{one.Id}",
        Invariant($"{one.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss}"),
        ResultPrinter.Safe(one.Item ?? "–"),
        one.Voided is null ? one.Verdict?.ToUpperInvariant() ?? "–" : "VOID",
        ResultPrinter.Safe(
            string.Join(
                "; ", new[] { MeasurementList.ContextOf(one)?.Statement ?? "DAMAGED", Remarks(one), one.Voided?.Reason }.OfType<string>())),
    ];

    private static string? Remarks(StoredMeasurement one) =>
        JsonNode.Parse(one.Result)?["flags"]?.AsArray() is { Count: > 0 } flags
            ? string.Join(", ", flags.Select(flag => (string?)flag?["code"]))
            : null;

    private static void Print(List<StoredMeasurement> found, LotYield yield)
    {
        string[][] rows = [["id", "time (UTC)", "item", "verdict", "result"], .. found.Select(Cells)];
        int[] widths = Listing.Widths(rows);
        Array.ForEach(rows, row => Console.WriteLine(Listing.Padded(row, widths).TrimEnd()));
        Console.WriteLine(found.Count == 0 ? "No measurement fits." : yield.ToString());
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        (string folder, string? output) = (parsed.GetRequiredValue(_folder), parsed.GetValue(_output));
        MeasurementStore store = new(folder);
        if (!store.Exists && !RecordingReader.Exists(folder))
        {
            throw new InputException(
                $"{folder}: no measurements are stored here. Name the folder that was given to 'run' or 'measure' with --data.");
        }

        if (output == "-" && parsed.GetValue(_json))
        {
            throw new InputException("--output: standard output takes either CSV or --json.");
        }

        if (parsed.GetValue(_readings) is { } id)
        {
            double[] readings = store.Readings(store.Find(id).Id);
            await TableFile.WriteAsync(output ?? "-", [store.Find(id).Channel], readings.Select(reading => new object?[] { reading }));
            return ExitCode.Done;
        }

        Period period = Period.Parse(parsed.GetValue(_from), parsed.GetValue(_to), DateTimeOffset.UtcNow);
        MeasurementFilter filter =
            MeasurementFilter.Parse(parsed.GetValue(_item), parsed.GetValue(_channel), parsed.GetValue(_verdict), period);
        List<StoredMeasurement> found = parsed.GetValue(_void) is { } wrong
            ? [store.Void(wrong, parsed.GetValue(_reason) ?? "", DateTimeOffset.UtcNow)]
            : store.List(filter);
        LotYield yield = LotYield.Of(store.Verdicts(filter with { Verdict = null }));
        if (output is not null)
        {
            await TableFile.WriteAsync(output, MeasurementList.Columns, found.Select(MeasurementList.ToRow));
            await Console.Error.WriteLineAsync($"Wrote {found.Count} measurements. {yield}");
        }

        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(MeasurementList.ToJson(found, yield));
        }
        else if (output is null)
        {
            Print(found, yield);
        }

        return found.Exists(one => one.IsDamaged) ? ExitCode.EquipmentFailed : ExitCode.Done;
    }
}
