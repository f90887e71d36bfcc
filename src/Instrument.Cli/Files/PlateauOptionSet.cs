using System.CommandLine;
using System.Text;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Statistics;
using static Instrument.Cli.CommandOptions;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Cli.Files;

/// <summary>The options that turn a stepped log into a table of its levels.</summary>
internal sealed class PlateauOptionSet
{
    private readonly Option<bool> _plateaus = new("--plateaus") { Description = "Give the settled level after each step." };
    private readonly Option<string> _setPoint =
        new("--set-point", "--by") { HelpName = "COLUMN", Description = "With --plateaus: the column whose changes are the steps." };
    private readonly Option<string> _output = Text("--output", "FILE.csv", "With --plateaus: save the levels as a table that fit reads.");

    public static void Print(TextWriter output, MeasurementResult result, IReadOnlyList<Plateau> plateaus)
    {
        string coverage = plateaus.Select(plateau => plateau.Interval).OfType<Interval>().FirstOrDefault() is { } any
            ? $" ({Percent(any.P)}, type A only)"
            : "";
        ResultPrinter.PrintSection(output, $"{result.Name}: {plateaus.Count} plateau{(plateaus.Count == 1 ? "" : "s")}{coverage}", []);
        string[][] rows =
        [
            [plateaus is [{ SetPoint: not null }, ..] ? "set point" : "plateau", "readings", "n", "level", ""],
            .. plateaus.Select((plateau, k) => new[]
            {
                Exact(plateau.SetPoint ?? k + 1, null),
                $"{plateau.From + 1} to {plateau.To + 1}",
                $"{plateau.N}",
                PlusMinus(plateau.Mean, plateau.Interval?.HalfWidth ?? 0, result.Unit),
                !plateau.Settled ? "still settling" : plateau.Interval is null ? "no uncertainty" : "",
            }),
        ];
        Listing.Print(output, rows, "  ");
        ResultPrinter.PrintFlags(output, result.Flags.Except(result.TypeA.Flags));
    }

    public void AddTo(Command command) => command.AddOptions(_plateaus, _setPoint, _output);

    /// <summary>A set point may look like a clock, a counter or a label.</summary>
    public ReadOptions Extend(ReadOptions options, ParseResult parsed)
    {
        if (!parsed.GetValue(_plateaus) && (parsed.GetValue(_setPoint) ?? parsed.GetValue(_output)) is not null)
        {
            throw new InputException("--set-point and --output go with --plateaus.");
        }

        return parsed.GetValue(_setPoint) is not { } column ? options : options with
        {
            Columns = options.Columns.Count > 0 ? [.. options.Columns, column] : [],
            AlsoColumns = [column],
            LabelColumn = options.LabelColumn ?? ReadOptions.NoLabelColumn,
            KeepsPlaces = true,
        };
    }

    /// <summary>Takes the set point out of the channels. The table is null unless it was asked for.</summary>
    public (Dataset Readings, PlateauTable? Table) Split(Dataset stored, AnalysisSettings settings, ParseResult parsed)
    {
        if (parsed.GetValue(_setPoint) is not { } column)
        {
            return (stored, parsed.GetValue(_plateaus) ? new(null, settings) : null);
        }

        DatasetChannel setPoint = Alignment.Require(stored.Channels, column, _setPoint.Name);
        return stored.Channels.Count > 1
            ? (stored with { Channels = [.. stored.Channels.Where(channel => channel.Name != setPoint.Name)] }, new(setPoint, settings))
            : throw new InputException($"--set-point: '{column}' is the only channel.");
    }

    public async Task SaveAsync(PlateauTable? table, IReadOnlyList<DatasetChannel> channels, ParseResult parsed)
    {
        if (table is not null && parsed.GetValue(_output) is { } output)
        {
            await OutputFile.Write(output, file => file.WriteAsync(Encoding.UTF8.GetBytes(table.Csv(channels))).AsTask());
        }
    }
}
