using System.CommandLine;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Evaluation.Measurements;
using Instrument.Files.Export;
using Instrument.Recording;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Records;

internal sealed class ExportCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The recording's folder. A service may be writing to it." };
    private readonly Option<string[]> _channels =
        new("--channel") { Description = "A channel to export; repeat it for more. Default: all.", HelpName = "NAME" };
    private readonly Option<string> _from = Text("--from", "TIME", "The start, as 2026-03-14T09:30:00Z, or as 2h for two hours ago.");
    private readonly Option<string> _to = Text("--to", "TIME", "The end, which is not included.");
    private readonly Option<string> _every =
        Text("--every", "TIME", "Give the mean and its U for each interval, as 1min, in place of the readings.");
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A .csv or .parquet file (with --every, .csv or .xlsx), or - for CSV on standard output.",
        HelpName = "FILE",
        Required = true,
    };

    public ExportCommand()
        : base(
            "export", "Write recorded readings as CSV or Parquet.\nExample: instrument export instrument-data --from 2h --output night.csv")
    {
        Arguments.Add(_folder);
        this.AddOptions(_channels, _from, _to, _every, _output);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private delegate Task Format(ReadingRows rows, Stream output, Action<double>? progress, CancellationToken cancel);

    private static Format FormatOf(string output) => Path.GetExtension(output).ToUpperInvariant() switch
    {
        ".PARQUET" => ParquetExport.Write,
        var extension when extension == ".CSV" || output == "-" => CsvExport.Write,
        _ => throw new InputException($"--output: end '{output}' in .csv or .parquet, which chooses the format."),
    };

    private static async Task WriteReadingsAsync(
        RecordingReader recording, List<string> channels, Period period, string output, CancellationToken stop)
    {
        using ReadingRows rows = new(recording, channels, period);
        using (ProgressLine progress = new("Exporting"))
        {
            await OutputFile.Write(output, stream => FormatOf(output)(rows, stream, progress.Report, stop));
        }

        foreach (string channel in rows.ChangedChannels)
        {
            await Console.Error.WriteLineAsync(
                $"warning: {channel}: its profile, settings, unit or scaling changed within this period. The recording's events say when.");
        }

        await Console.Error.WriteLineAsync(
            $"Wrote {rows.Count} rows of {string.Join(", ", channels.Take(8))}{(channels.Count > 8 ? " and more" : "")}.");
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        (string folder, string output) = (parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_output));
        _ = parsed.GetValue(_every) is null ? FormatOf(output) : null;
        using StopSignal stop = new();
        try
        {
            try
            {
                await ExportAsync(folder, parsed, stop.Token);
                return ExitCode.Done;
            }
            catch (DamagedRecordingException damage) when (output != "-")
            {
                return await ExportWhatIsLeftAsync(folder, damage, parsed, stop.Token);
            }
        }
        catch (OperationCanceledException)
        {
            await Console.Error.WriteLineAsync("Stopped before the end; no file was written.");
            return ExitCode.NotMet;
        }
    }

    private async Task<int> ExportWhatIsLeftAsync(
        string folder, DamagedRecordingException damage, ParseResult parsed, CancellationToken stop)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("instrument-salvage-");
        try
        {
            SalvageReport report = Salvage.Copy(folder, scratch.FullName);
            await Console.Error.WriteLineAsync(
                $"warning: the recording is damaged ({damage.InnerException?.Message.TrimEnd('.')}). What is whole is exported.");
            SalvageCommand.Warn(report);
            await ExportAsync(scratch.FullName, parsed, stop);
            return ExitCode.EquipmentFailed;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private async Task ExportAsync(string place, ParseResult parsed, CancellationToken stop)
    {
        (string folder, string output) = (parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_output));
        Period period = Period.Parse(parsed.GetValue(_from), parsed.GetValue(_to), DateTimeOffset.UtcNow);
        using RecordingReader recording = new(place);
        List<string> channels = recording.Choose(parsed.GetValue(_channels) ?? []);
        if (recording.Extent(channels, period) is not { } extent)
        {
            throw new InputException(recording.Extent(channels, default) is { From: { } first, To: { } last }
                ? $"{folder}: no readings in that period. They go from {Period.Format(first)} to {Period.Format(last)}."
                : $"{folder}: it holds no raw readings.");
        }

        if (parsed.GetSeconds(_every) is not { } seconds)
        {
            await WriteReadingsAsync(recording, channels, period, output, stop);
            return;
        }

        TimeSpan every = seconds is >= 0.001 and <= 366 * 86400
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException("--every: give a time from 1ms to 366d.");
        await TableFile.WriteAsync(output, IntervalMeans.Columns, new IntervalMeans(recording, every).Rows(channels, extent), stop);
    }
}
