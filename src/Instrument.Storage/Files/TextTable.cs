namespace Instrument.Storage.Files;

/// <summary>Reads a table of text: finds its layout from the head, then streams the rows.</summary>
internal static class TextTable
{
    // Room for a footer, however short the table is.
    private const int HarmlessUnreadLines = 50;

    public static MeasurementTable Read(LineReader lines, FileSource source)
    {
        Sample sample = new(lines, source.Options.Skip);
        TableLayout layout = new(sample, source);
        RowReader rows = new(sample, layout, ExpectedRows(sample, layout.Block, source), source);
        if (source.FirstLine > 0 && layout.Block.Start + source.Options.Skip > 0)
        {
            rows.Skipped.Add(SkippedRows.Preamble, 1, layout.Block.Start + source.Options.Skip);
        }

        foreach (SampleLine held in sample.Lines.Skip(layout.Block.Start))
        {
            rows.Read(held.Bytes, held.Number, held.Terminated);
        }

        ReadRest(lines, rows);
        RefuseIfMuchIsUnread(rows, source);
        List<FileChannel> channels = rows.Table.Finish(rows.Clock);
        AddRemarks(rows, layout, channels[0], source);
        ReadNotes notes = new(sample.Lines[0].Bytes.AsSpan().StartsWith("LabVIEW Measurement"u8) ? "LabVIEW" : "text")
        {
            Separator = SeparatorGuess.Name(layout.Block.Separator),
            DecimalMark = layout.Style.Mark == ',' ? "comma" : "point",
            Rows = rows.Table.Rows,
            IntervalSource = rows.Table.IntervalSource,
            Streamed = rows.Table.Streamed,
            Columns = layout.Columns.ConvertAll(column => new ColumnNote(column.Index + 1, column.Name, column.Role == ColumnRole.Channel, column.Reason)),
            Skipped = rows.Skipped.Notes,
            Remarks = source.Remarks,
        };
        return new MeasurementTable(channels, notes) { Interleaved = layout.Interleaved };
    }

    private static void ReadRest(LineReader lines, RowReader rows)
    {
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            rows.Read(line, lines.Number, lines.Terminated);
        }
    }

    private static long ExpectedRows(Sample sample, DataBlock block, FileSource source) => sample.IsWholeFile || source.Length == 0 || block.Rows.Count == 0
        ? sample.Lines.Count
        : 16 + (long)(1.25 * source.Length / block.Rows.Average(row => row.Line.Bytes.Length + 1));

    private static void RefuseIfMuchIsUnread(RowReader rows, FileSource source)
    {
        List<SkipNote> unread = rows.Skipped.Unread;
        long outside = rows.Skipped.Notes.Find(note => note.Reason == SkippedRows.OutsideSpan)?.Rows ?? 0;
        long count = unread.Sum(note => note.Rows);
        if (count > HarmlessUnreadLines && 4 * count > rows.Table.Rows + outside && unread.MaxBy(note => note.Rows) is { } most)
        {
            throw source.Error(most.FirstLine, $"this line and {count - 1} others cannot be read ({most.Reason}), against {rows.Table.Rows + outside} that can. "
                + "Check --separator and --decimal, or pass over a first part with --skip.");
        }

        if (outside > 0 && rows.Table.Rows == 0)
        {
            throw source.Error($"none of its {outside} rows lies between --from and --to.");
        }
    }

    private static void AddRemarks(RowReader rows, TableLayout layout, FileChannel first, FileSource source)
    {
        if (rows.UnreadableCells > 0)
        {
            source.Remarks.Add($"Cells that hold text in place of a reading count as missing: {rows.UnreadableCells}, the first on line {rows.FirstUnreadableLine}.");
        }

        if (rows.Clock is { DateInDoubt: true })
        {
            source.Remarks.Add("The dates do not show whether day or month comes first, which changes no interval. Add --date-order to have the start time.");
        }

        if (layout.Interleaved)
        {
            source.Remarks.Add("The channels take turns in the rows, so each has its own interval, and its empty cells are not counted as missing.");
        }

        if (rows.Table.Streamed && first.Timing.Reversed)
        {
            source.Remarks.Add("The file was streamed newest row first, so a drift shows with the opposite sign.");
        }
    }
}
