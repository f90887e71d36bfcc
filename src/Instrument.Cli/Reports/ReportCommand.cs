using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Instrument.Cli.Files;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Recording;
using Instrument.Reports.Measurements;

namespace Instrument.Cli.Reports;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> _place =
        new("DIR_OR_FILE") { Description = "A recording's folder, a measurement file, or - for standard input." };
    private readonly Option<string> _output =
        new("--output", "-o") { Description = "The report to write.", HelpName = "FILE.html", Required = true };
    private readonly Option<string> _stand = new("--stand")
    {
        Description = "A stand file that names the device under test, operator, ambient conditions, instruments and type B terms.",
        HelpName = "FILE",
    };

    private readonly Option<long[]> _measurements = new("--measurement", "--id")
    {
        Description = "Report this stored measurement of the folder, as it was taken. Repeat it for more.",
        HelpName = "ID",
    };

    private readonly Option<string> _unit = CommandOptions.Text("--unit", "UNIT", "The readings' unit, if the file does not say.");
    private readonly AnalysisOptionSet _analysis = new();
    private readonly ReadOptionSet _reading = new();
    private readonly BudgetOptionSet _budget = new(withStand: false);
    private readonly Option[] _readOptions;
    private readonly Option[] _budgetOptions;

    public ReportCommand()
        : base(
            "report",
            "Write a self-contained measurement report that prints on A4.\nExample: "
            + "instrument report log.csv --column vref --output vref.html")
    {
        Arguments.Add(_place);
        Options.Add(_output);
        Options.Add(_stand);
        Options.Add(_measurements);
        Options.Add(_unit);
        _budgetOptions = [.. Added(_analysis.AddTo).Where(option => option.Name == "--noise"), .. Added(_budget.AddTo)];
        _readOptions = Added(_reading.AddTo);
        SetAction((parsed, _) => Run(parsed));
    }

    private static Report OfRecording(string place, ReadOptions options, ReportRequest request)
    {
        using RecordingReader recording = new(place);
        Period period = Period.Parse(options.From, options.To, DateTimeOffset.UtcNow);
        return new RecordingReport(place, request, options.Interval)
            .Gather([.. recording.Choose(options.Columns).Select(name => (name, period))]);
    }

    /// <summary>Those of some options that were given, for the command that repeats the calculation.</summary>
    private static string[] Typed(Option[] options, ParseResult parsed) =>
        [.. options.Select(option => parsed.GetResult(option)).OfType<OptionResult>().Where(given => !given.Implicit)
        .SelectMany(given => given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value }).DefaultIfEmpty(given.Option.Name))];

    private Option[] Added(Action<Command> add)
    {
        int before = Options.Count;
        add(this);
        return [.. Options.Skip(before)];
    }

    private async Task<int> Run(ParseResult parsed)
    {
        (string place, string output) = (parsed.GetRequiredValue(_place), parsed.GetRequiredValue(_output));
        if (Path.GetExtension(output).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new InputException($"--output: end '{output}' in .html. For a PDF, open the report in a browser and print it.");
        }

        ReadOptions options = _reading.Read(parsed);
        ReportRequest request = new()
        {
            Analysis = _analysis.Read(parsed, options),
            Stand = parsed.GetValue(_stand) is { } path ? StandLoader.Facts(path) : null,
            Terms = _budget.Terms(parsed),
            KeepsDataSheet = _budget.KeepsDataSheet(parsed),
            TermOptions = Typed(_budgetOptions, parsed),
        };
        Report report = parsed.GetValue(_measurements) switch
        {
            [_, ..] ids => OfMeasurements(place, ids, parsed),
            _ => RecordingReader.IsRecording(place) ? OfRecording(place, options, request) : OfFile(place, options, request, parsed),
        };
        byte[] page = Encoding.UTF8.GetBytes(ReportWriter.Write(report, DateTimeOffset.UtcNow).Html());
        await OutputFile.Write(output, file => file.WriteAsync(page).AsTask());
        foreach (string[] row in report.Channels.Select(ResultStatement.Row))
        {
            Console.WriteLine(ResultPrinter.Safe($"{row[0]}: {row[1]} ({row[2]}); remarks: {row[3]}"));
        }

        Console.Error.WriteLine(ResultPrinter.Safe($"Wrote {output}."));
        return ExitCode.Done;
    }

    private Report OfMeasurements(string folder, long[] ids, ParseResult parsed) =>
        Options.Except([_output, _measurements]).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } other
            ? throw new InputException($"{other.Name}: a stored measurement is reported as it was taken. Leave the option out.")
            : StoredReport.Gather(folder, ids);

    private Report OfFile(string path, ReadOptions options, ReportRequest request, ParseResult parsed)
    {
        using ProgressLine progress = new($"Reading {path}");
        return Report.OfFile(path, Dataset.Read(path, options, request.Analysis, progress).WithUnit(parsed.GetValue(_unit)),
            Typed([.. _readOptions, _unit], parsed), request);
    }
}
