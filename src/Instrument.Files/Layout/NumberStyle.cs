using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>A file's decimal mark, and whether the other mark is known to group thousands.</summary>
internal sealed record NumberStyle(char Mark, bool Groups)
{
    public static NumberStyle Find(DataBlock block, FileSource source)
    {
        if (source.Options.DecimalMark is { } given)
        {
            return new NumberStyle(given, Groups: true);
        }

        int points = 0;
        int commas = 0;
        bool groups = false;
        bool doubtfulPoint = false;
        bool bareHundreds = false;
        (SampleRow Row, int Column)? doubtfulComma = null;
        foreach (SampleRow row in block.Rows)
        {
            for (int i = block.Margin; i < Math.Min(row.Cells.Length, block.Kinds.Length); i++)
            {
                Cell cell = block.Kinds[i] == CellKind.Number ? row.Cells[i] : default;
                points += cell is { Mark: '.', Doubtful: false } ? 1 : 0;
                commas += cell is { Mark: ',', Doubtful: false } ? 1 : 0;
                groups |= cell.Grouped;
                doubtfulPoint |= cell is { Mark: '.', Doubtful: true };
                if (cell is { Mark: ',', Doubtful: true })
                {
                    doubtfulComma ??= (row, i);
                    bareHundreds |= block.Rows[0][i] is { Mark: '\0', Value: >= 100 } || block.Rows[^1][i] is { Mark: '\0', Value: >= 100 };
                }
            }
        }

        if (points + commas > 0 || doubtfulComma is not { } doubt)
        {
            return new NumberStyle(commas > points ? ',' : '.', groups);
        }

        // Semicolons, and dates with dots, come from countries that write a decimal comma.
        bool continental = block.Separator == ';'
            || Array.Exists(
                doubt.Row.Texts, text => StampParser.TryParse(text, out WrittenTime stamp) && stamp.Date.Order == DateOrder.DayFirst);
        return continental && !doubtfulPoint && !bareHundreds
            ? new NumberStyle(',', groups)
            : throw source.Error(doubt.Row.Line.Number, Question(doubt.Row.Text(doubt.Column)));
    }

    public static string Question(string cell) =>
        $"in {FileSource.Quote(cell)} the mark can be decimal or can group thousands. "
        + "Name the decimal mark with --decimal comma or --decimal point.";

    /// <summary>The number in a cell, or null if its mark is the other one and nothing shows what that means.</summary>
    public double? ValueOf(Cell cell) => !cell.Doubtful || cell.Mark == Mark ? cell.Value : Groups ? Math.Round(cell.Value * 1000) : null;
}
