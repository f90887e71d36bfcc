using System.CommandLine;
using System.CommandLine.Parsing;
using Instrument.Cli.Files;
using Instrument.Cli.Results;
using Instrument.Input;
using Instrument.Service.Reports;
using Instrument.Service.Results;
using Instrument.Service.Stored;
using Instrument.Storage.Files;
using Instrument.Storage.Recording;

namespace Instrument.Cli.Reports;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> _place = new("DIR_OR_FILE") { Description = "A recording's folder, a measurement file, or - for standard input." };
    private readonly Option<string> _output = new("--output", "-o") { Description = "The report to write.", HelpName = "FILE.html", Required = true };
    private readonly Option<string> _stand = new("--stand") { Description = "A stand file that names the device under test, operator, ambient conditions and instruments.", HelpName = "FILE" };
    private readonly AnalysisOptionSet _analysis = new();
    private readonly ReadOptionSet _reading = new();
    private readonly Option[] _readOptions;

    public ReportCommand()
        : base("report", "Write a self-contained measurement report that prints on A4.\nExample: instrument report log.csv --column vref --output vref.html")
    {
        Arguments.Add(_place);
        Options.Add(_output);
        Options.Add(_stand);
        _analysis.AddTo(this);
        int others = Options.Count;
        _reading.AddTo(this);
        _readOptions = [.. Options.Skip(others)];
        SetAction(Run);
    }

    private static Report OfRecording(string place, ReadOptions options, AnalysisSettings settings, StandFacts? stand)
    {
        using RecordingReader recording = new(place);
        Period period = Period.Parse(options.From, options.To, DateTimeOffset.UtcNow);
        return Report.OfRecording(place, [.. recording.Choose(options.Columns).Select(name => (name, period))], options.Interval, settings, stand);
    }

    private int Run(ParseResult parsed)
    {
        (string place, string output) = (parsed.GetRequiredValue(_place), parsed.GetRequiredValue(_output));
        if (Path.GetExtension(output).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new InputException($"--output: end '{output}' in .html. For a PDF, open the report in a browser and print it.");
        }

        (ReadOptions options, AnalysisSettings settings) = (_reading.Read(parsed), _analysis.Read(parsed));
        StandFacts? stand = parsed.GetValue(_stand) is { } path ? StandFacts.Load(path) : null;
        Report report = RecordingReader.IsRecording(place) ? OfRecording(place, options, settings, stand) : OfFile(place, options, settings, stand, parsed);
        ReportWriter.Write(report, DateTimeOffset.UtcNow).Save(output);
        foreach (ChannelResult result in report.Channels.Select(channel => channel.Result))
        {
            Console.WriteLine(ResultPrinter.Safe($"{result.Name}: {Notation.Headline(result, result.Unit)}"));
        }

        Console.Error.WriteLine(ResultPrinter.Safe($"Wrote {output}."));
        return ExitCode.Done;
    }

    private Report OfFile(string path, ReadOptions options, AnalysisSettings settings, StandFacts? stand, ParseResult parsed)
    {
        using ProgressLine progress = new($"Reading {path}");
        string[] typed = [.. _readOptions.Select(option => parsed.GetResult(option)).OfType<OptionResult>()
            .SelectMany(given => given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value }))];
        return Report.OfFile(path, StoredReadings.Read(path, options, settings, progress), typed, settings, stand);
    }
}
