using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>The names and units that stand above the table.</summary>
internal sealed class Header
{
    private const int LongestSingleName = 80;

    private readonly DataBlock _block;
    private readonly CellSplitter _splitter;

    public Header(Sample sample, DataBlock block, FileSource source)
    {
        _block = block;
        _splitter = new CellSplitter((byte)block.Separator);
        if (source.Options.Header == false)
        {
            return;
        }

        if (source.Options.Header is null && StartsWithChannelNumbers(block))
        {
            Names = block.Rows[0].Texts;
            source.Remarks.Add(
                $"Line {block.Rows[0].Line.Number} was taken as the columns' numbers. If it holds readings, add --header no.");
            block.DropFirstRow();
            return;
        }

        List<SampleLine> above =
        [
            .. sample.Lines.Take(block.Start)
            .Where(line => line.Text.Any(char.IsLetterOrDigit) || line.Text.Contains('%', StringComparison.Ordinal)),
        ];
        bool passesMark = above.Count > 1 && IsSectionMark(above[^1]) && NamesIn(above[^2]) is not null;
        above.RemoveRange(above.Count - (passesMark ? 1 : 0), passesMark ? 1 : 0);
        string[]? nearest = above.Count > 0 ? NamesIn(above[^1]) : null;
        string[]? second = above.Count > 1 ? NamesIn(above[^2]) : null;
        bool hasUnits = nearest is not null
            && second is not null
            && IsUnits(nearest)
            && (block.Rows.Count == 0 || CountNamed(second) >= CountNamed(nearest));
        Names = (source.Options.Header == true && FirstFilled(sample) is >= 0 and var first ? Cut(sample.Lines[first]) : hasUnits ? second : nearest)
            ?? [];

        // LabVIEW gives the units on a line of their own in its preamble.
        SampleLine? labelled = above.FindLast(line => line.Bytes.AsSpan().StartsWith("Y_Unit_Label"u8));
        UnitCells = hasUnits ? nearest! : labelled is null ? [] : ["", .. Cut(labelled).Skip(1)];
        if (source.Options.Header is null && TallHeader.Find([.. above.TakeLast(TallHeader.MostRows).Select(Cut)], block) is { } tall
            && (!hasUnits || tall.Rows > 2))
        {
            (Names, UnitCells) = (tall.Names, tall.UnitCells);
        }

        // A line that names every channel alike, or only gives units, yields to a list of names in the preamble.
        string[] given = [.. OverNumbers(Names)
            .Skip(block.Kinds is [CellKind.Number, _, ..] && ColumnNames.SuggestsTime(Names.FirstOrDefault("")) ? 1 : 0)];
        bool areUnits = given.Length > 0 && Array.TrueForAll(given, UnitTable.IsKnown);
        bool saysLittle = areUnits || given.Distinct().Count() < given.Length || given is [] or ["Value"]
            || Names[0].Contains("): ", StringComparison.Ordinal);
        if (source.Options.Header is null && saysLittle && PreambleLists.Names(sample, block) is [_, ..] listed)
        {
            UnitCells = PreambleLists.Units(sample, block) is [_, ..] stated ? stated : areUnits && UnitCells.Length == 0
                ? Names
                : UnitCells;
            Names = [.. listed.Select((name, i) => name.Length > 0 || block.Kinds.ElementAtOrDefault(i) != CellKind.Number
                ? name
                : Names.ElementAtOrDefault(i) ?? "")];
        }

        UnitCells = UnitCells.Length > 0 ? UnitCells : PreambleLists.Units(sample, block);
        if (Names.Length == 0 && above.Count > 0)
        {
            RefuseSplitDecimals(above[^1], source);
        }
    }

    public string[] Names { get; } = [];

    /// <summary>The row of units, as written.</summary>
    public string[] UnitCells { get; } = [];

    /// <summary>The index of the sample's first line that is not blank.</summary>
    public static int FirstFilled(Sample sample) => sample.Lines.FindIndex(line => !CellSplitter.Trim(line.Bytes).IsEmpty);

    /// <summary>Takes apart <c>name [unit]</c>, <c>name (unit)</c>, <c>name / unit</c> and <c>name, unit</c>.</summary>
    public static (string Name, string? Unit) SplitUnit(string title)
    {
        int open = title.EndsWith(']') ? title.LastIndexOf('[') : title.EndsWith(')') ? title.LastIndexOf('(') : -1;
        if (open > 0)
        {
            string inner = title[(open + 1)..^1].Trim();
            bool isUnit = title[open] == '['
                ? !inner.All(char.IsAsciiDigit) || (inner.Length > 0 && title[open - 1] == ' ')
                : UnitTable.IsKnown(inner);

            // A logger may add its serial number after the unit.
            return isUnit ? (title[..open].TrimEnd(), inner)
                : inner.Contains("S/N", StringComparison.Ordinal) && SplitUnit(title[..open].TrimEnd()) is { Unit: not null } before
                    ? before
                : (title, null);
        }

        int cut = title.AsSpan().IndexOfAny('/', ',');
        string after = title[(cut + 1)..].Trim();
        return cut > 0 && UnitTable.Split(after).Base.Length > 0 && UnitTable.IsKnown(after)
            ? (title[..cut].TrimEnd(), after)
            : (title, null);
    }

    public static string Unbracket(string unit) => unit is ['(', .., ')'] or ['[', .., ']'] ? unit[1..^1].Trim() : unit;

    // A scanner's 101, 102, 103 or a data frame's 0, 1, 2 above readings that have fractions.
    private static bool StartsWithChannelNumbers(DataBlock block)
    {
        if (block.Rows.Count < 3 || block.Start > 0)
        {
            return false;
        }

        Cell[] first = [.. block.Rows[0].Cells.SkipWhile(cell => cell.Kind == CellKind.Empty)];
        bool consecutive =
            first.Select((cell, i) => cell is { Kind: CellKind.Number, Mark: '\0' } && cell.Value == first[0].Value + i).All(fits => fits);
        return consecutive && (first.Length >= 3 || (first.Length == 2 && first[0].Value >= 100))
            && block.Rows.Skip(1).Take(5).All(row => row.Cells.TakeLast(first.Length).All(cell => cell.Mark != '\0'));
    }

    private string[] Cut(SampleLine line)
    {
        ReadOnlySpan<byte> bytes = line.Bytes;
        bool numberSign = CellSplitter.Trim(bytes) is [_, (byte)',' or (byte)';' or (byte)'\t', ..];
        string[] cells = _splitter.Texts(line.IsComment && !numberSign ? CellSplitter.Trim(bytes).TrimStart("#%!/"u8) : bytes);
        if (_block.Separator != ' ' || cells.Length <= _block.Kinds.Length)
        {
            return cells;
        }

        // Names in aligned columns may hold single spaces.
        string text = string.Join(' ', cells);
        string[] aligned =
            line.Text.TrimStart('#', '%').Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return aligned.Length == _block.Kinds.Length ? aligned
            : Array.ConvertAll(
                text.Replace(" (", "\t(", StringComparison.Ordinal).Replace(" [", "\t[", StringComparison.Ordinal).Split(' '),
                name => name.Replace('\t', ' '));
    }

    private string[]? NamesIn(SampleLine line)
    {
        string[] cells = Cut(line);
        int width = _block.FilledWidth;
        if (_block.Separator == ' ' && cells.Length == _block.Kinds.Length - 1 && _block.Kinds is [CellKind.Stamp, CellKind.Stamp, ..])
        {
            cells = ["date", .. cells];
        }

        bool fits = _block.Separator == ReadOptions.NoSeparator
            ? !line.IsComment && cells[0].Length <= LongestSingleName && !cells[0].Contains('=', StringComparison.Ordinal)
            : line.IsComment || _block.Separator == ' ' ? cells.Length == _block.Kinds.Length
            : cells.Length >= width;
        Cell[] read = [.. cells.Take(width).Select(WrittenValue.Parse)];

        // Beside a column named for time, 3.3V is the name of a supply.
        bool namesTime = cells.Length > 1 && ColumnNames.IsTimeWord(SplitUnit(cells[0]).Name);
        bool isSetting =
            (!namesTime && Array.Exists(read, cell => cell.Kind == CellKind.Number && (cell.Mark != '\0' || cell.Unit is not null)))
            || (width <= 2 && StatedInterval.InText(line.Text) is not null);
        int filled = _block.Kinds.Count(kind => kind == CellKind.Number);
        return fits && !isSetting && 2 * CountNamed(cells) >= filled ? cells : null;
    }

    /// <summary>A word or two across a table of several columns, such as <c>[Data]</c>.</summary>
    private bool IsSectionMark(SampleLine line) => _block.FilledWidth > 1 && NamesIn(line) is null && !line.Text.Any(char.IsAsciiDigit)
        && (_block.Separator == ' ' || Cut(line).Count(cell => cell.Length > 0) == 1);

    private int CountNamed(string[] cells) => OverNumbers(cells).Count();

    private IEnumerable<string> OverNumbers(string[] cells) =>
        cells.Where(
            (cell, i) => cell.Length > 0 && (_block.Kinds.Length == 0 || (i < _block.Kinds.Length && _block.Kinds[i] == CellKind.Number)));

    private bool IsUnits(string[] cells)
    {
        int units = OverNumbers(cells).Count(cell => UnitTable.IsKnown(cell) || Unbracket(cell) != cell);
        return units > 0 && 2 * units >= CountNamed(cells) && !ColumnNames.IsTimeWord(cells[0]);
    }

    // Under "a,b" the row 1,5,2,5 holds two decimal commas, not four channels.
    private void RefuseSplitDecimals(SampleLine line, FileSource source)
    {
        string[] names = Cut(line);
        if (_block.Separator == ',' && !line.IsComment && names.Length >= 2
            && names.Length < _block.FilledWidth && _block.FilledWidth <= 2 * names.Length
            && Array.TrueForAll(names, name => WrittenValue.Parse(name).Kind == CellKind.Text)
            && _block.Rows.TrueForAll(row => Array.TrueForAll(row.Cells, cell => cell.Mark == '\0')))
        {
            throw source.Error(
                _block.Rows[0].Line.Number,
                $"the rows have {_block.FilledWidth} cells under {names.Length} names, as if commas were both separator "
                + "and decimal mark. Save the file with semicolons, or add --header no if every cell is a whole number.");
        }
    }
}
