using System.Globalization;
using Instrument.Core.Time;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace Instrument.Files.Export;

/// <summary>
/// Writes a table of results for a spreadsheet. A cell is text, a number, a time or null, and text never becomes a formula.
/// </summary>
public static class TableExport
{
    public static async Task WriteCsvAsync(
        IReadOnlyList<string> columns, IEnumerable<object?[]> rows, Stream output, CancellationToken cancel = default)
    {
        await using StreamWriter text = new(output, leaveOpen: true) { NewLine = "\n" };
        foreach (IEnumerable<object?> row in rows.Prepend([.. columns]))
        {
            await text.WriteLineAsync(string.Join(',', row.Select(CsvCell)).AsMemory(), cancel);
        }
    }

    public static async Task WriteXlsxAsync(
        IReadOnlyList<string> columns, IEnumerable<object?[]> rows, Stream output, CancellationToken cancel = default)
    {
        using System.Data.DataTable table = new();
        table.Columns.AddRange([.. columns.Select(name => new System.Data.DataColumn(name, typeof(object)))]);
        foreach (object?[] row in rows)
        {
            // As text, since a sheet's times have no zone.
            table.Rows.Add([.. row.Select(cell => cell is DateTimeOffset time ? Period.Format(time) : cell)]);
        }

        // A workbook is written with seeks, which a response or a pipe does not allow.
        using MemoryStream workbook = new();
        OpenXmlConfiguration plain = new() { TableStyles = TableStyles.None, EnableAutoWidth = false };
        await workbook.SaveAsAsync(table, sheetName: "results", configuration: plain, cancellationToken: cancel);
        await output.WriteAsync(workbook.ToArray(), cancel);
    }

    private static string CsvCell(object? cell) => cell switch
    {
        null => "",
        string text => CsvExport.Text(text),
        DateTimeOffset time => Period.Format(time),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
