using System.Runtime.CompilerServices;
using Instrument.Files.Footers;
using Instrument.Files.Forms;
using Instrument.Files.Layout;
using Instrument.Files.Lines;
using Instrument.Files.Rows;

namespace Instrument.Files.Formats;

/// <summary>Reads a table of text: finds its layout from the head, then streams the rows.</summary>
internal static class TextTable
{
    // Room for a footer, however short the table is.
    private const int HarmlessUnreadLines = 50;
    private const int RowsOfASeries = 3;
    private const int LinesOfAShortFile = 10_000;

    public static MeasurementTable Read(LineReader lines, FileSource source)
    {
        Sample sample = new(lines, source.Options.Skip);
        if (SingleRow.Find(sample, source.Options) is { } readings)
        {
            return ConvertedTable.Read(
                "text, one row", readings, source with { Options = source.Options with { Header = false, Skip = 0 } });
        }

        LineForm? form = LineForm.Find(sample, source);
        return Read(sample, lines, form, form is null ? source : source with { Options = form.Options });
    }

    private static MeasurementTable Read(Sample sample, LineReader lines, LineForm? form, FileSource source)
    {
        TableLayout layout = new(sample, source);
        OtherCodePages.RefuseNumberAbove(sample, layout.Block, source);
        RowReader rows = new(sample, layout, ExpectedRows(sample, layout.Block, source), source);

        // A line of names that was made up has the number 0.
        int preamble = layout.Block.Start + source.Options.Skip - (sample.Lines[0].Number == 0 ? 1 : 0);
        if (preamble > 0)
        {
            rows.Skipped.Add(SkippedRows.Preamble, 1, preamble);
        }

        ReadRows(sample.Lines.Skip(layout.Block.Start), lines, form, new Footer(rows, layout, source));
        RefuseIfMuchIsUnread(rows, source);
        List<FileChannel> channels = rows.Finish();
        AddRemarks(rows, layout, channels[0], source);
        ReadNotes notes = new(sample.Lines[0].Bytes.AsSpan().StartsWith("LabVIEW Measurement"u8) ? "LabVIEW" : "text")
        {
            Separator = form is null || form.IsRepair ? SeparatorGuess.Name(layout.Block.Separator) : null,
            DecimalMark = layout.Style.Mark == ',' ? "comma" : "point",
            Rows = rows.Table.Rows,
            IntervalSource = rows.Table.IntervalSource,
            Streamed = rows.Table.Streamed,
            Columns = layout.Columns.ConvertAll(
                column => new ColumnNote(column.Index + 1, column.Name, column.Role == ColumnRole.Channel, column.Reason)),
            Skipped = rows.Skipped.Notes,
            Remarks = source.Remarks,
        };
        return new MeasurementTable(channels, notes);
    }

    private static void ReadRows(IEnumerable<SampleLine> head, LineReader lines, LineForm? form, Footer rows)
    {
        foreach (SampleLine held in head)
        {
            rows.Read(held.Bytes, held.Number, held.Terminated);
        }

        while (ReadNext(lines, form, rows))
        {
            if (lines.Number > LinesOfAShortFile)
            {
                ReadRest(lines, form, rows);
            }
        }

        rows.Finish();
    }

    // The whole way of a plain row is inlined here, and compiled only for a file that is long enough to gain by it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ReadRest(LineReader lines, LineForm? form, Footer rows)
    {
        while (ReadNext(lines, form, rows))
        {
            if (form is null)
            {
                rows.ReadNumbers(lines);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool ReadNext(LineReader lines, LineForm? form, Footer rows)
    {
        bool found = lines.TryRead(out ReadOnlySpan<byte> line);
        if (found)
        {
            rows.Read(form is null ? line : new ReadOnlySpan<byte>(form.Apply(line, lines.Terminated)), lines.Number, lines.Terminated);
        }

        return found;
    }

    private static long ExpectedRows(Sample sample, DataBlock block, FileSource source) => sample.IsWholeFile
        || source.Length == 0
        || block.Rows.Count == 0
        ? sample.Lines.Count
        : 16 + (long)(1.25 * source.Length / block.Rows.Average(row => row.Line.Bytes.Length + 1));

    private static void RefuseIfMuchIsUnread(RowReader rows, FileSource source)
    {
        List<SkipNote> unread = rows.Skipped.Notes.FindAll(SkippedRows.MayBeReadings);
        long outside = rows.Skipped.Count(SkippedRows.OutsideSpan);
        long others = outside + rows.Skipped.Count(SkippedRows.OtherLabel);
        long count = unread.Sum(note => note.Rows) - rows.Appendix.Lines;
        if (rows.Appendix.Lines > HarmlessUnreadLines)
        {
            source.Remarks.Add($"What follows the empty line {rows.Appendix.After} is not more of this table, and was left out. "
                + $"If it is another table, read it with --skip {rows.Appendix.After}.");
        }

        if (count > HarmlessUnreadLines && 4 * count > rows.Table.Rows + others && unread.MaxBy(note => note.Rows) is { } most)
        {
            throw source.Error(
                most.FirstLine,
                $"this line and {count - 1} others cannot be read ({most.Reason}), against {rows.Table.Rows + others} that can. "
                + "Check --separator and --decimal, or pass over a first part with --skip.");
        }

        if (outside > 0 && rows.Table.Rows == 0)
        {
            throw source.Error($"none of its {outside} rows lies between --from and --to.");
        }
    }

    private static void AddRemarks(RowReader rows, TableLayout layout, FileChannel first, FileSource source)
    {
        // Where time goes on past the text, so does the series.
        if (layout.Labels is null && (layout.Axis is null || first.Timing.BackwardSteps > 0)
            && rows.Table.Rows > RowsOfASeries && layout.Block.Rows.Count > 0
            && rows.Skipped.Notes.Find(note => note.Reason == SkippedRows.Text) is { } text
            && text.FirstLine > layout.Block.Rows[0].Line.Number
            && text.FirstLine < rows.LineFromEnd(RowsOfASeries))
        {
            source.Remarks.Add(
                $"The readings after the text on line {text.FirstLine} were taken as more of the same. If another series begins there, "
                + $"read it with --skip {text.FirstLine - 1}.");
        }

        if (layout.Channels.Find(column => layout.Block.Rows.Count > 0
            && layout.Block.Rows.TrueForAll(row => row.Text(column.Index) is ['(', .., ')'])) is { } bracketed)
        {
            source.Remarks.Add($"The numbers in brackets in {FileSource.Quote(bracketed.Name)} were read as negative, as accountants "
                + "write them. If they are not, remove the brackets.");
        }

        if (rows.Clock is { DateInDoubt: true })
        {
            source.Remarks.Add(
                "The dates do not show whether day or month comes first, which changes no interval. "
                + "Add --date-order to have the start time.");
        }

        if (layout.Interleaved)
        {
            source.Remarks.Add(
                "The channels take turns in the rows, so each has its own interval, and its empty cells are not counted as missing.");
        }

        if (rows.Table.Streamed && first.Timing.Reversed)
        {
            source.Remarks.Add("The file was streamed newest row first, so a drift shows with the opposite sign.");
        }
    }
}
