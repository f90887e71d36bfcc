using System.CommandLine;
using System.Text.Json;
using Instrument.Cli.Files;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Propagation;
using Instrument.Files;
using Instrument.Metrology.Settings;
using Instrument.Reports.Propagation;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Budgets;

internal sealed class PropagateCommand : Command
{
    private readonly Argument<string> _place =
        new("FILE") { Description = "A measurement file, - for standard input, or a recording's folder." };
    private readonly Option<string[]> _steps = new("--step")
    {
        HelpName = "STEP",
        Description = "formula:EXPRESSION of x and t, moving-average:N, low-pass:HZ, mean, rms, rms:N, integral, derivative, "
            + "spectrum[:WINDOW] or cut:FROM..TO. Repeat it for a chain.",
    };

    private readonly Option<string> _noise =
        Text("--noise", "auto|none|S", "Measure each reading's noise (default), leave it out, or state its standard deviation.");
    private readonly Option<string> _noiseFrom =
        Text("--noise-from", "FROM..TO", "The quiet span in which to measure the noise. Default: the whole record.");
    private readonly Option<string> _sections = Text("--sections", "auto|N", "Split where u changes (default), or into N equal parts.");
    private readonly Option<string[]> _spans =
        new("--span") { HelpName = "FROM..TO", Description = "A span of the result to summarise. Repeat it for more." };
    private readonly Option<string> _trials = Text("--trials", "N", "How often to disturb the record and repeat the steps (default 1000).");
    private readonly Option<string> _seed = Text("--seed", "N", "The seed of the trials (default 1).");
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = "Write every point to a .csv or .json file, or plot them in an .html file; - is CSV on standard output.",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print the result, with every point, as one JSON document." };
    private readonly BudgetOptionSet _budget = new();
    private readonly AnalysisOptionSet _analysis = new();
    private readonly ReadOptionSet _reading = new();

    public PropagateCommand()
        : base(
            "propagate",
            "Give the uncertainty of each reading of a record, and carry it through a calculation.\nExample: "
            + "instrument propagate force.csv --type-b normal=2+1.5% --step low-pass:5Hz --step rms")
    {
        Arguments.Add(_place);
        this.AddOptions(_steps, _noise, _noiseFrom, _sections, _spans, _trials, _seed, _output, _json);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _reading.AddTo(this);
        SetAction((parsed, _) => Run(parsed));
    }

    private static string FormatOf(
        string output, int channels) => (output == "-" ? ".CSV" : Path.GetExtension(output).ToUpperInvariant()) switch
        {
            ".CSV" when channels > 1 =>
                throw new InputException($"--output: a CSV file takes one channel, and there are {channels}. Choose one with --column."),
            var known and (".CSV" or ".JSON" or ".HTML") => known,
            _ => throw new InputException($"--output: end '{output}' in .csv, .json or .html, which chooses the format."),
        };

    private static async Task Write(Stream stream, string format, PropagatedFile result, string source)
    {
        await using StreamWriter text = new(stream, leaveOpen: true) { NewLine = "\n" };
        switch (format)
        {
            case ".CSV":
                BandText.WriteCsv(result.Channels[0].Output ?? result.Channels[0].Readings, text);
                break;
            case ".JSON":
                await JsonSerializer.SerializeAsync(stream, result, JsonStyle.Options);
                break;
            default:
                await text.WriteAsync(UncertaintyPlot.Html(result.Channels, source));
                break;
        }
    }

    private static void Print(TextWriter output, PropagatedChannel[] channels, string place, Dataset stored)
    {
        ResultPrinter.PrintSection(output, place, ReadNoteLines.Of(stored));
        foreach (PropagatedChannel channel in channels)
        {
            output.WriteLine();
            ResultPrinter.PrintSection(output, $"{channel.Name}: standard uncertainties of single points", BandText.Lines(channel));
            ResultPrinter.PrintFlags(output, channel.Flags);
        }
    }

    private async Task<int> Run(ParseResult parsed)
    {
        (string place, string? output, PropagationRequest request, AnalysisSettings settings) =
            (parsed.GetRequiredValue(_place), parsed.GetValue(_output), RequestOf(parsed), _analysis.Read(parsed));
        if (output == "-" && parsed.GetValue(_json))
        {
            throw new InputException("--json and --output - both want standard output. Choose one.");
        }

        Dataset stored;
        using (ProgressLine progress = new($"Reading {place}"))
        {
            stored = _budget.Apply(Dataset.Read(place, _reading.Read(parsed), null, progress), parsed);
        }

        string? format = output is null ? null : FormatOf(output, stored.Channels.Count);
        PropagatedChannel[] channels = [.. stored.Channels.Select(channel =>
        {
            using ProgressLine progress = new($"Trials of {channel.Name}");
            return request.Run(channel, channel.Options(settings), progress);
        })];
        PropagatedFile result = new(channels, stored.Notes);
        if (output is not null)
        {
            await OutputFile.Write(
                output, stream => Write(stream, format!, result, Path.GetFileName(Path.TrimEndingDirectorySeparator(place))));
        }

        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(result);
        }
        else
        {
            Print(output == "-" ? Console.Error : Console.Out, channels, place, stored);
        }

        return ExitCode.Done;
    }

    private PropagationRequest RequestOf(ParseResult parsed) => new()
    {
        Steps = parsed.GetValue(_steps) ?? [],
        Noise = parsed.GetValue(_noise) switch
        {
            null or "auto" => null,
            _ when parsed.GetValue(_noiseFrom) is not null =>
                throw new InputException("--noise-from measures the noise, and --noise states it. Choose one."),
            "none" => 0,
            var text => Number.TryParse(text, out double s) && s >= 0
                ? s
                : throw new InputException($"--noise: '{text}' is not auto, none or a standard deviation such as 0.002."),
        },
        NoiseFrom = parsed.GetValue(_noiseFrom),
        Sections = parsed.GetValue(_sections) == "auto" ? null : parsed.GetWhole(_sections, 1, 1000),
        Spans = parsed.GetValue(_spans) ?? [],
        Trials = parsed.GetWhole(_trials, 10, 10_000_000) ?? 1000,
        Seed = parsed.GetWhole(_seed, 0, int.MaxValue) ?? 1,
    };

    private sealed record PropagatedFile(IReadOnlyList<PropagatedChannel> Channels, ReadNotes File);
}
