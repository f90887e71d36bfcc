using System.CommandLine;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Evaluation.Measurements;
using Instrument.Metrology.Calibration;
using Instrument.Recording;
using static System.FormattableString;

namespace Instrument.Cli.Calibrations;

internal sealed class CertificateCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder where calibrations are stored." };
    private readonly Argument<long?> _id =
        new("ID") { Description = "The calibration. Without it, all are listed.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string[]> _outputs = CertificateFiles.NewOption();
    private readonly Option<bool> _json = new("--json") { Description = "Print as JSON." };

    public CertificateCommand()
        : base(
            "certificate",
            "List stored calibrations, or write one's certificate again.\nExample: "
            + "instrument certificate instrument-data 3 --output SN-013.html")
    {
        Arguments.Add(_folder);
        Arguments.Add(_id);
        this.AddOptions(_outputs, _json);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        (string folder, string[] outputs) = (parsed.GetRequiredValue(_folder), parsed.GetValue(_outputs) ?? []);
        MeasurementStore store = new(folder);
        if (!store.Exists)
        {
            throw new InputException($"{folder}: no calibration is stored here. Name the folder that 'calibrate' stored into.");
        }

        if (parsed.GetValue(_id) is { } id)
        {
            CalibrationRecord record = StoredCalibrations.Find(store, id);
            CertificateFiles.Check(outputs, record.Summaries().Count);
            CertificateFiles.Print(record, parsed.GetValue(_json));
            await CertificateFiles.WriteAsync(record, outputs);
        }
        else if (outputs.Length > 0)
        {
            throw new InputException($"--output: name the calibration's ID too. 'instrument certificate {folder}' lists them.");
        }
        else if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { calibrations = StoredCalibrations.List(store).Select(CalibrationJson.From) });
        }
        else
        {
            StoredCalibrations.List(store).ToList().ForEach(record => Console.WriteLine(
                ResultPrinter.Safe(
                    Invariant($"{record.Header.Started.UtcDateTime:yyyy-MM-dd HH:mm} UTC  {CertificateFiles.Headline(record)}"))));
        }

        return ExitCode.Done;
    }
}
