using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Instrument.Cli;
using Instrument.Cli.Budgets;
using Instrument.Cli.Calibrations;
using Instrument.Cli.Devices;
using Instrument.Cli.Files;
using Instrument.Cli.Fits;
using Instrument.Cli.Records;
using Instrument.Cli.Reports;
using Instrument.Cli.Results;
using Instrument.Cli.Stands;
using Instrument.Core;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

RunCommand run = new();
RootCommand root = new("Instrument: the mean of correlated readings, with an uncertainty that holds.")
{
    new AnalyzeCommand(),
    new FitCommand(),
    new CompareCommand(),
    new InitCommand(),
    run,
    new MeasureCommand(),
    new SimulateCommand(),
    new PortsCommand(),
    new ProfilesCommand(),
    new ProbeCommand(),
    new CheckCommand(),
    new ExportCommand(),
    new CombineCommand(),
    new PropagateCommand(),
    new NullCommand(),
    new ReportCommand(),
    new MeasurementsCommand(),
    new CalibrateCommand(),
    new CertificateCommand(),
    new NotifyCommand(),
    new SalvageCommand(),
};

// A file named @log.csv is a file, not a list of more arguments.
ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction && args.Length > 0)
{
    foreach (ParseError error in parsed.Errors)
    {
        PrintError(error.Message);
    }

    Console.Error.WriteLine("Add --help to see the options and an example.");
    return ExitCode.WrongInput;
}

try
{
    // Commands that run until stopped handle Ctrl+C and SIGTERM themselves, so that they can print their result.
    InvocationConfiguration configuration = new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
    return await (args.Length == 0 ? root.Parse("--help") : parsed).InvokeAsync(configuration);
}
catch (Exception error) when (error is InputException or EquipmentException or IOException or UnauthorizedAccessException)
{
    PrintError(error.Message);
    return error is InputException ? ExitCode.WrongInput : ExitCode.EquipmentFailed;
}
catch (OutOfMemoryException)
{
    PrintError("There is not enough memory for this. Take fewer columns or trials, a shorter period, or a lower --max-readings.");
    return ExitCode.EquipmentFailed;
}
catch (Exception error)
{
    PrintError(
        $"A fault in the program, in {error.TargetSite?.DeclaringType?.Name}.{error.TargetSite?.Name}: {error.Message} Please report it, "
        + "with the command and its files.");
    return ExitCode.EquipmentFailed;
}

// A message quotes what the user's file or command said.
void PrintError(string message)
{
    message = string.Join(Environment.NewLine, message.ReplaceLineEndings("\n").Split('\n').Select(ResultPrinter.Safe));
    Console.Error.WriteLine($"error: {message}");
    if (OperatingSystem.IsWindows())
    {
        WindowsServiceLog.Write(message, run.FolderOf(parsed));
    }
}

// Without this, the web framework makes the class public.
internal sealed partial class Program;
