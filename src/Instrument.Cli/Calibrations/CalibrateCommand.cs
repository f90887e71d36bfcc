using System.CommandLine;
using Instrument.Acquisition.Devices;
using Instrument.Cli.Devices;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Engine.Measuring;
using Instrument.Engine.Procedures;
using Instrument.Evaluation.Measurements;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Recording;
using Instrument.Server.Logging;
using Serilog.Core;
using Serilog.Events;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Calibrations;

internal sealed class CalibrateCommand : Command
{
    private readonly Argument<string> _file = new("PLAN.yaml") { Description = "The plan." };
    private readonly Option<string> _item = Text("--item", "ITEM", "What is calibrated, such as its serial number.");
    private readonly Option<string> _data = Text("--data", "DIR", "Where to store it. Default: the stand's folder.");
    private readonly Option<string[]> _outputs = CertificateFiles.NewOption();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "List what would be sent, and touch no device." };
    private readonly Option<bool> _yes = new("--yes") { Description = "Go above 30 V without asking." };
    private readonly Option<bool> _resume = new("--resume") { Description = "Go on with this item's unfinished calibration by this plan." };
    private readonly Option<bool> _asLeft =
        new("--as-left") { Description = "This is the state after an adjustment; the item's last calibration is the one as found." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON." };

    public CalibrateCommand()
        : base(
            "calibrate",
            "Set, measure and judge each point of a plan, and write the certificate.\nExample: "
            + "instrument calibrate plan.yaml --item SN-013 --output SN-013.html")
    {
        Arguments.Add(_file);
        this.AddOptions(_item, _data, _outputs, _dryRun, _yes, _resume, _asLeft, _json);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static CalibrationRecord Unfinished(MeasurementStore store, CalibrationHeader header) =>
        StoredCalibrations.List(store, header.Item).LastOrDefault(record => record.Header.Item == header.Item) switch
        {
            { IsComplete: false } last when last.Header.Fingerprint == header.Fingerprint => last,
            { IsComplete: false } last => throw new InputException(
                $"--resume: the plan or the stand file has changed since calibration {last.Id} began. Begin anew."),
            _ => throw new InputException("--resume: the last calibration of this item is not an unfinished one. Check --item and --data."),
        };

    private static long AsFound(MeasurementStore store, string? item) =>
        item is not null && StoredCalibrations.List(store, item).LastOrDefault(record => record.IsComplete) is { } last
            ? last.Header.AsFound ?? last.Id
            : throw new InputException("--as-left: this item has no finished calibration to stand as found. Check --item and --data.");

    private async Task<int> RunAsync(ParseResult parsed)
    {
        CalibrationPlan plan = PlanFile.Load(parsed.GetRequiredValue(_file), DeviceOptions.Drivers);
        string[] outputs = parsed.GetValue(_outputs) ?? [];
        CertificateFiles.Check(outputs, plan.Steps.DistinctBy(step => step.Place.Range).Count());
        if (parsed.GetValue(_dryRun))
        {
            PrintDryRun(plan, parsed.GetValue(_json));
            return ExitCode.Done;
        }

        MeasurementStore store =
            new(parsed.GetValue(_data) is "" ? throw new InputException("--data: name a folder.") : parsed.GetValue(_data) ?? plan.Folder);
        string? item = new MeasurementLabel(parsed.GetValue(_item) ?? plan.Item).Validate().Item;
        CalibrationHeader header = plan.HeaderFor(item, parsed.GetValue(_asLeft) ? AsFound(store, item) : null, DateTimeOffset.UtcNow);
        CalibrationRecord? resumed = parsed.GetValue(_resume) ? Unfinished(store, header) : null;
        TerminalOperator person = new();
        if (plan.HazardousVolts is { } volts && !parsed.GetValue(_yes) && !await person.AgreesAsync(volts))
        {
            throw new InputException(
                $"The plan goes up to {Notation.Exact(volts, "V")}, and that was not confirmed. Nothing was sent. Answer yes, "
                + "or give --yes.");
        }

        CalibrationRun run = new(plan, store, person);
        bool isFinished = await CarryOutAsync(run, header, resumed);
        if (run.Record is not null)
        {
            CalibrationRecord record = StoredCalibrations.Find(store, run.Record.Id);
            CertificateFiles.Print(record, parsed.GetValue(_json));
            await CertificateFiles.WriteAsync(record, isFinished ? outputs : []);
        }

        if (run.SafeState is { Certainty: SafeCertainty.Unknown })
        {
            return ExitCode.EquipmentFailed;
        }

        return isFinished && run.Record is { Outcome: null or Outcome.Pass } done && !done.Points.Any(point => point.IsShort)
            ? ExitCode.Done
            : ExitCode.NotMet;
    }

    private static void PrintDryRun(CalibrationPlan plan, bool asJson)
    {
        if (asJson)
        {
            JsonPrinter.Print(new { dryRun = plan.DryRun(), hazardousVolts = plan.HazardousVolts });
            return;
        }

        plan.DryRun().ToList().ForEach(line => Console.WriteLine(ResultPrinter.Safe(line)));
        Console.WriteLine(
            plan.HazardousVolts is { } volts
                ? $"Nothing was sent. The plan goes up to {Notation.Exact(volts, "V")}, so it will ask first."
                : "Nothing was sent.");
    }

    /// <summary>False if it was interrupted.</summary>
    private static async Task<bool> CarryOutAsync(CalibrationRun run, CalibrationHeader header, CalibrationRecord? resumed)
    {
        // No second signal may end the process before the source is safe.
        using StopSignal stop = new(isInsistent: false);
        await using Logger log = StandLog.Create(null, least: LogEventLevel.Error);
        try
        {
            await run.RunAsync(header, resumed, new() { Log = log }, stop.Token);
            return true;
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            if (run.SafeState is { } state)
            {
                await Console.Error.WriteLineAsync(
                    ResultPrinter.Safe(state.Certainty == SafeCertainty.Unknown ? $"DANGER: {state.Message}" : state.Message));
            }

            if (run.Record is { IsComplete: false } record)
            {
                await Console.Error.WriteLineAsync(
                    $"{record.Points.Count} of {record.Header.Planned} points are stored. Add --resume to go on from there.");
            }
        }
    }
}
