using Instrument.Core;
using Instrument.Files.Export;

namespace Instrument.Cli;

internal static class TableFile
{
    /// <summary>The extension chooses the format. A dash is CSV on standard output.</summary>
    public static Task WriteAsync(
        string output, IReadOnlyList<string> columns, IEnumerable<object?[]> rows, CancellationToken cancel = default) =>
        (output == "-" ? ".CSV" : Path.GetExtension(output).ToUpperInvariant()) switch
        {
            ".CSV" => OutputFile.Write(output, file => TableExport.WriteCsvAsync(columns, rows, file, cancel)),
            ".XLSX" => OutputFile.Write(output, file => TableExport.WriteXlsxAsync(columns, rows, file, cancel)),
            _ => throw new InputException($"--output: end '{output}' in .csv or .xlsx, which chooses the format."),
        };
}
