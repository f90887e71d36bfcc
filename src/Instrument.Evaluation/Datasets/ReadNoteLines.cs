using Instrument.Files;
using Instrument.Metrology.Text;

namespace Instrument.Evaluation.Datasets;

/// <summary>How a file was read, as labelled lines of plain text.</summary>
public static class ReadNoteLines
{
    private const int MaxNamed = 12;

    public static IEnumerable<(string Label, string Text)> Of(Dataset stored)
    {
        ReadNotes notes = stored.Notes;
        string?[] form =
        [
            notes.Format,
            notes.Encoding,
            notes.Separator is null ? null : $"separator {notes.Separator}",
            notes.DecimalMark is null ? null : $"decimal {notes.DecimalMark}",
            $"{Notation.Fixed(notes.Rows, 0)} rows",
            notes.Streamed ? "analysed as a stream" : null,
        ];
        yield return ("read as", string.Join(", ", form.OfType<string>()));
        yield return ("interval", stored.Channels[0].Interval is double interval
            ? Notation.Digits(interval, 4, "s") + (notes.IntervalSource is { } source ? $", from {source}" : "")
            : "not known, so times are in readings; give it with --interval");
        foreach (IGrouping<string?, ColumnNote> group in notes.Columns.GroupBy(column => column.Taken ? null : column.Reason))
        {
            string names = string.Join(", ", group.Take(MaxNamed).Select(column => column.Name));
            names += group.Count() > MaxNamed ? $" and {group.Count() - MaxNamed} more" : "";
            yield return group.Key is null ? ("columns taken", names) : ("columns left", $"{names}: {group.Key}");
        }

        foreach (SkipNote skipped in notes.Skipped)
        {
            yield return ("rows skipped", $"{skipped.Rows} from line {skipped.FirstLine}: {skipped.Reason}");
        }

        foreach (string remark in notes.Remarks)
        {
            yield return ("note", remark);
        }
    }
}
