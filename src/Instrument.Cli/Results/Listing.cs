namespace Instrument.Cli.Results;

/// <summary>Rows of text as aligned columns that survive a pipe.</summary>
internal static class Listing
{
    /// <summary>Each with the gap that follows it.</summary>
    public static int[] Widths(string[][] rows) => [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];

    public static string Padded(string[] row, int[] widths) => string.Concat(row.Zip(widths, (cell, width) => cell.PadRight(width)));

    public static void Print(TextWriter output, string[][] rows, string indent = "")
    {
        int[] widths = Widths(rows);
        foreach (string[] row in rows)
        {
            output.WriteLine(ResultPrinter.Safe((indent + Padded(row, widths)).TrimEnd()));
        }
    }
}
