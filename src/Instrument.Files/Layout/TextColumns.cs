using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>
/// Decides what the columns of text mean to the readings beside them. Nothing that could change a value is dropped unread,
/// and text that holds numbers is never left out without a note.
/// </summary>
internal static class TextColumns
{
    public static void Attach(List<FileColumn> columns, DataBlock block, FileSource source)
    {
        FileColumn? channel = null;
        foreach (FileColumn column in columns)
        {
            if (column is { Role: ColumnRole.Channel, Kind: not CellKind.Empty })
            {
                channel = column;
            }
            else if (column.Role == ColumnRole.Text && column.Index >= block.Margin)
            {
                FileColumn? owner = channel ?? columns.Find(next => next is { Role: ColumnRole.Channel, Kind: CellKind.Number });
                if (owner is { UnitColumn: < 0 } && !column.IsLabel && IsUnitOf(owner, column, block, source))
                {
                    (owner.UnitColumn, column.Role) = (column.Index, ColumnRole.Unit);
                    continue;
                }

                owner?.StatusColumns.Add(column.Index);
                RemarkOnNumbers(column, columns, block, source);
            }
        }
    }

    private static bool IsUnitOf(FileColumn owner, FileColumn column, DataBlock block, FileSource source)
    {
        if (ColumnNames.IsUnit(Header.SplitUnit(column.Title).Name))
        {
            return true;
        }

        List<SampleRow> rows = block.Rows.FindAll(row => row[owner.Index].Kind == CellKind.Number && row.Text(column.Index).Length > 0);
        string[] texts = [.. rows.Select(row => row.Text(column.Index)).Distinct()];
        if (texts.Length == 0 || !Array.TrueForAll(texts, text => WrittenUnit.Known(text) is not null))
        {
            string? other = texts.Length <= 8 ? Array.Find(texts, text => WrittenUnit.LookScaled(texts[0], text)) : null;
            return other is null || column.Index != owner.Index + 1
                ? false
                : throw source.Error(
                    $"{FileSource.Quote(owner.Name)} is in both {FileSource.Quote(texts[0])} and {FileSource.Quote(other)}, "
                    + "which cannot be converted. Save it in one unit.");
        }

        bool onlyCouplingsBetween = column.Index > owner.Index && Enumerable.Range(owner.Index + 1, column.Index - owner.Index - 1)
            .All(between => rows.TrueForAll(row => row.Text(between).ToUpperInvariant() is "DC" or "AC" or "AC+DC" or "RMS"));
        if (column.Title.Length == 0 && onlyCouplingsBetween)
        {
            return true;
        }

        // Elsewhere it may name a range. It is the unit if its prefixes bring the readings together.
        int Exponent(SampleRow row) => UnitTable.Split(WrittenUnit.Known(row.Text(column.Index))!).Exponent;
        if (rows.TrueForAll(row => Exponent(row) == Exponent(rows[0])) || texts.All(text => text is "T" or "F"))
        {
            return false;
        }

        double Jumps(Func<SampleRow, double> decades) => rows.Zip(rows.Skip(1)).Where(pair => Exponent(pair.First) != Exponent(pair.Second))
            .Select(pair => Math.Abs(decades(pair.First) - decades(pair.Second))).Where(double.IsFinite).Sum();
        double Decades(SampleRow row) => Math.Log10(Math.Abs(row[owner.Index].Value));
        bool isUnit = Jumps(row => Decades(row) + Exponent(row)) < Jumps(Decades);
        source.Remarks.Add(
            $"The prefixes in {FileSource.Quote(column.Name)} were {(isUnit ? "" : "not ")}applied to {FileSource.Quote(owner.Name)}. "
            + (isUnit ? "If they name its range only, remove that column." : "If they are its unit, name that column 'unit'."));
        return isUnit;
    }

    /// <summary>A name or a code with a digit in it recurs; a reading does not.</summary>
    private static void RemarkOnNumbers(FileColumn column, List<FileColumn> columns, DataBlock block, FileSource source)
    {
        string[] texts = [.. block.Rows.Select(row => row.Text(column.Index)).Where(text => text.Any(char.IsAsciiDigit))];
        if (column.IsLabel || source.Options.Columns.Count > 0 || 2 * texts.Length <= block.Rows.Count
            || texts.Distinct().Count() <= Math.Min(texts.Length / 2, 4))
        {
            return;
        }

        string found = $"{FileSource.Quote(column.Name)} holds numbers within text, such as {FileSource.Quote(texts[0])}";
        if (columns.FindAll(other => other.Role == ColumnRole.Channel) is [{ Values.Count: >= 5 } only]
            && new Progression(only.Values).IsSteady(0.1))
        {
            throw source.Error(
                $"{found}, and the only plain numbers run like a clock. Check --separator, or take them with --column {only.Index + 1}.");
        }

        source.Remarks.Add($"{found}, and was left out. If they are readings, check --separator.");
    }
}
