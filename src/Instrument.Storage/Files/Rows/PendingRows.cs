namespace Instrument.Storage.Files;

/// <summary>
/// In a file without time, an empty row or one with a spoiled first cell keeps its slot, but only between two rows of
/// readings: before a header or at the end of the file it is no row.
/// </summary>
internal sealed class PendingRows(SkippedRows skipped)
{
    /// <summary>The values are null for an empty row.</summary>
    public List<(long Line, double[]? Values)> Rows { get; } = [];

    public void Drop()
    {
        foreach ((long line, double[]? values) in Rows)
        {
            skipped.Add(values is null ? SkippedRows.Blank : SkippedRows.Text, line);
        }

        Rows.Clear();
    }
}
