using System.CommandLine;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Files.Export;
using Instrument.Recording;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Files;

internal sealed class ExportCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The recording's folder. A service may be writing to it." };
    private readonly Option<string[]> _channels = new("--channel") { Description = "A channel to export; repeat it for more. Default: all.", HelpName = "NAME" };
    private readonly Option<string> _from = Text("--from", "TIME", "The start, as 2026-03-14T09:30:00Z, or as 2h for two hours ago.");
    private readonly Option<string> _to = Text("--to", "TIME", "The end, which is not included.");
    private readonly Option<string> _output = new("--output", "-o") { Description = "A .csv or .parquet file, or - for CSV on standard output.", HelpName = "FILE", Required = true };

    public ExportCommand()
        : base("export", "Write recorded readings as CSV or Parquet.\nExample: instrument export instrument-data --from 2h --output night.csv")
    {
        Arguments.Add(_folder);
        this.AddOptions(_channels, _from, _to, _output);
        SetAction((parsed, _) => Run(parsed));
    }

    private delegate Task Format(ReadingRows rows, Stream output, Action<double>? progress, CancellationToken cancel);

    private static Format FormatOf(string output) => Path.GetExtension(output).ToUpperInvariant() switch
    {
        ".PARQUET" => ParquetExport.Write,
        var extension when extension == ".CSV" || output == "-" => CsvExport.Write,
        _ => throw new InputException($"--output: end '{output}' in .csv or .parquet, which chooses the format."),
    };

    private async Task<int> Run(ParseResult parsed)
    {
        (string folder, string output) = (parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_output));
        (Format format, Period period) = (FormatOf(output), Period.Parse(parsed.GetValue(_from), parsed.GetValue(_to), DateTimeOffset.UtcNow));
        using RecordingReader recording = new(folder);
        List<string> channels = recording.Choose(parsed.GetValue(_channels) ?? []);
        if (recording.Extent(channels, period) is null)
        {
            throw new InputException(recording.Extent(channels, default) is { From: { } first, To: { } last }
                ? $"{folder}: no readings in that period. They go from {Period.Format(first)} to {Period.Format(last)}."
                : $"{folder}: it holds no raw readings.");
        }

        using StopSignal stop = new();
        using ReadingRows rows = new(recording, channels, period);
        try
        {
            using ProgressLine progress = new("Exporting");
            await OutputFile.Write(output, stream => format(rows, stream, progress.Report, stop.Token));
        }
        catch (OperationCanceledException)
        {
            await Console.Error.WriteLineAsync("Stopped before the end; no file was written.");
            return ExitCode.NotMet;
        }

        foreach (string channel in rows.ChangedChannels)
        {
            await Console.Error.WriteLineAsync($"warning: {channel}: its profile, settings, unit or scaling changed within this period. The recording's events say when.");
        }

        await Console.Error.WriteLineAsync($"Wrote {rows.Count} rows of {string.Join(", ", channels.Take(8))}{(channels.Count > 8 ? " and more" : "")}.");
        return ExitCode.Done;
    }
}
