using System.CommandLine;
using System.Text;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Reports.Certificates;

namespace Instrument.Cli.Calibrations;

/// <summary>What is written and printed of a calibration.</summary>
internal static class CertificateFiles
{
    private static readonly string[] Extensions = [".HTML", ".XML", ".CSV", ".XLSX", ".JSON"];

    public static Option<string[]> NewOption() => new("--output", "-o")
    {
        HelpName = "FILE",
        Description =
            "The certificate (.html), the digital certificate (.xml), the table (.csv, .xlsx) or a scale (.json). Repeat it for more.",
    };

    /// <summary>Before the work, so that none is done for a file that cannot be written.</summary>
    public static void Check(IEnumerable<string> outputs, int ranges)
    {
        foreach (string output in outputs)
        {
            string extension = Path.GetExtension(output).ToUpperInvariant();
            if (!Extensions.Contains(extension))
            {
                throw new InputException($"--output: end '{output}' in .html, .xml, .csv, .xlsx or .json, which chooses what is written.");
            }

            if (extension == ".JSON" && ranges > 1)
            {
                throw new InputException(
                    "--output: a scale is for one range, and this plan has several. --json gives each one's correction.");
            }

            if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(output))))
            {
                throw new InputException($"--output: the folder of '{output}' does not exist. Create it, or name a file in another.");
            }
        }
    }

    public static async Task WriteAsync(CalibrationRecord record, IEnumerable<string> outputs)
    {
        // The scale last, since it may turn out that there is none.
        foreach (string output in outputs.OrderBy(output => Array.IndexOf(Extensions, Path.GetExtension(output).ToUpperInvariant())))
        {
            string? text = Path.GetExtension(output).ToUpperInvariant() switch
            {
                ".HTML" => CertificatePage.Html(record),
                ".XML" => DigitalCertificate.Xml(record),
                ".JSON" => ScaleOf(record),
                _ => null,
            };
            await (text is null
                ? TableFile.WriteAsync(output, PointTables.Columns, PointTables.Rows(record))
                : OutputFile.Write(output, file => file.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask()));
            await Console.Error.WriteLineAsync(ResultPrinter.Safe($"Wrote {output}."));
        }

        if (outputs.Any(output => Path.GetExtension(output).ToUpperInvariant() is ".HTML" or ".XML")
            && CertificateText.Gaps(record).ToArray() is [_, ..] gaps)
        {
            await Console.Error.WriteLineAsync($"warning: the certificate marks as missing: {string.Join("; ", gaps)}.");
        }
    }

    public static string[] Cells(CalibrationRecord record, int index)
    {
        CalibrationPoint point = record.Points[index];
        string[] cells =
        [
            $"{index + 1}",
            Notation.Exact(point.Place.Set, record.Header.SetUnit),
            PointTables.Result(point),
            Notation.Digits(point.Tolerance, 3, point.Unit),
            Notation.Digits(point.Tur, 2),
            PointTables.Verdict(point.Outcome).ToUpperInvariant(),
            string.Join(", ", point.Flags.Select(flag => flag.Code)),
        ];
        return [.. cells.Select(ResultPrinter.Safe)];
    }

    public static void Print(CalibrationRecord record, bool asJson)
    {
        if (asJson)
        {
            JsonPrinter.Print(CalibrationJson.From(record));
            return;
        }

        string result = record.Points.All(point => point.Error is null) ? "reading ± U" : "error ± U";
        string[][] rows =
            [["point", "set", result, "tolerance", "TUR", "verdict", ""], .. record.Points.Select((_, index) => Cells(record, index))];
        int[] widths = Listing.Widths(rows);
        Array.ForEach(rows, row => Console.WriteLine(Listing.Padded(row, widths).TrimEnd()));
        ResultPrinter.PrintFlags(Console.Out, record.Points.SelectMany(point => point.Flags).DistinctBy(flag => flag.Code));
        Console.WriteLine(ResultPrinter.Safe(Headline(record)));
    }

    public static string Headline(CalibrationRecord record) =>
        $"Calibration {record.Id}{(record.Header.Item is { } item ? $" of {item}" : "")}"
        + $"{(record.Header.AsFound is { } found ? $", as left after {found}" : "")}: "
        + (record.IsComplete ? "" : $"unfinished, {record.Points.Count} of {record.Header.Planned} points, ")
        + (record.Outcome is null ? "no tolerance" : PointTables.Verdict(record.Outcome).ToUpperInvariant());

    private static string ScaleOf(CalibrationRecord record) => record.Summaries() is [{ Correction: { } curve }] && record.IsComplete
        ? (curve with { Source = $"calibration {CertificateText.Number(record)}", Date = DateOnly.FromDateTime(record.Ended.UtcDateTime) })
            .ToJson()
        : throw new InputException(
            $"--output: calibration {record.Id} gives no scale. "
            + $"{(record.IsComplete ? string.Join(' ', record.Summaries().SelectMany(range => range.Remarks)) : "It is unfinished.")}");
}
