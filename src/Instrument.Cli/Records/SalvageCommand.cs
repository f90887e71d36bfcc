using System.CommandLine;
using Instrument.Recording;

namespace Instrument.Cli.Records;

internal sealed class SalvageCommand : Command
{
    private readonly Argument<string> _place = new("DIR_OR_FILE") { Description = "The damaged recording. It is left as it is." };
    private readonly Option<string> _output =
        new("--output", "-o") { HelpName = "DIR", Description = "The folder for the new one.", Required = true };

    public SalvageCommand()
        : base(
            "salvage",
            "Copy what is whole of a damaged recording, and say what is not.\nExample: instrument salvage damaged.sqlite --output saved")
    {
        Arguments.Add(_place);
        Options.Add(_output);
        SetAction(parsed => Run(parsed.GetRequiredValue(_place), parsed.GetRequiredValue(_output)));
    }

    public static void Warn(SalvageReport report)
    {
        foreach (string loss in report.Losses)
        {
            Console.Error.WriteLine($"warning: {loss}");
        }
    }

    private static int Run(string place, string folder)
    {
        SalvageReport report = Salvage.Copy(place, folder);
        Warn(report);
        Console.WriteLine(
            $"Saved {report.Readings} readings in {folder}. {(report.Losses.Count == 0 ? "No row is missing." : "Some rows are lost.")}");
        return report.Losses.Count == 0 ? ExitCode.Done : ExitCode.EquipmentFailed;
    }
}
