using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

internal enum ColumnRole
{
    Channel,
    Time,
    Index,
    Status,
    Unit,
    Text,
    Empty,
    NotChosen,
}

/// <summary>A column of the table, with what the sample shows of it.</summary>
internal sealed class FileColumn
{
    private const int RowsThatShowAStamp = 20;

    private readonly NumberStyle _style;

    public FileColumn(int index, DataBlock block, Header header, NumberStyle style)
    {
        _style = style;
        Index = index;
        Title = FileSource.Printable(header.Names.ElementAtOrDefault(index) ?? "");
        Kind = index < block.Margin ? CellKind.Text : index < block.Kinds.Length ? block.Kinds[index] : CellKind.Empty;
        if (Kind == CellKind.Empty && index > 0 && block.Rows.Exists(row => row[index].Kind == CellKind.Text))
        {
            Kind = CellKind.Text;
        }

        // An apostrophe keeps a spreadsheet from taking a name for a formula.
        (string name, string? unit) = Header.SplitUnit(Title is ['\'', '=' or '+' or '-' or '@' or ' ' or '\'', ..] ? Title[1..] : Title);
        string below = FileSource.Printable(Header.Unbracket(header.UnitCells.ElementAtOrDefault(index) ?? ""));
        Name = Title.Length > 0 ? name : $"column {index + 1}";
        Unit = unit ?? (below.Trim('-') is not ("" or "Value") ? UnitTable.Symbol(below) : null);

        // A header in capitals does not mean siemens by TIME [S].
        Unit = (Name == "T" || ColumnNames.SuggestsTime(Name))
            && Unit?.ToLowerInvariant() is { } small
            && UnitTable.Seconds(small) is not null
            ? small
            : Unit;

        // 20240402123000 is a number too, but only the column as a whole shows which.
        if (Kind == CellKind.Number && (index < 2 || ColumnNames.SuggestsTime(Name))
            && block.Kinds.Count(kind => kind == CellKind.Number) > 1
            && block.Rows.Count > 0 && block.Rows.Take(RowsThatShowAStamp).All(row => StampParser.TryParse(row.Text(index), out _)))
        {
            Kind = CellKind.Stamp;
        }

        Role = Kind == CellKind.Stamp ? ColumnRole.Time : Kind == CellKind.Text ? ColumnRole.Text : ColumnRole.Channel;

        // Two wires or four, not watts.
        bool isWiring = Unit is null && block.Rows.Count > 0 && block.Rows.TrueForAll(row => row.Text(index) is "2W" or "3W" or "4W");
        Role = isWiring ? ColumnRole.Status : Role;
        CellUnit = block.Rows.Find(row => row[index].Unit is not null)?[index].Unit;
        TakeValues(block.Rows);
    }

    public int Index { get; }

    /// <summary>The header cell as written; empty if there is none.</summary>
    public string Title { get; }

    public string Name { get; set; }

    /// <summary>The unit that the header gives.</summary>
    public string? Unit { get; private set; }

    /// <summary>The first unit that stands in a cell of the sample.</summary>
    public string? CellUnit { get; }

    /// <summary>Number, Stamp, Text, or Empty where the sample shows nothing.</summary>
    public CellKind Kind { get; private set; }

    public ColumnRole Role { get; set; }

    /// <summary>The numbers in the sample.</summary>
    public List<double> Values { get; private set; } = [];

    /// <summary>The column that gives this one's unit row by row, or -1.</summary>
    public int UnitColumn { get; set; } = -1;

    /// <summary>The columns of text that may say that this one's reading is an overload.</summary>
    public List<int> StatusColumns { get; } = [];

    /// <summary>The column says which channel a row belongs to.</summary>
    public bool IsLabel { get; set; }

    /// <summary>Of the rows that this part of a column stands in.</summary>
    public string? Label { get; set; }

    public string Reason => Role switch
    {
        ColumnRole.Channel => "readings",
        _ when IsLabel => "label",
        ColumnRole.Time => "time",
        ColumnRole.Index => "index",
        ColumnRole.Status => "status",
        ColumnRole.Unit => "unit",
        ColumnRole.Text => "text",
        ColumnRole.Empty => "empty",
        _ => "not chosen",
    };

    public void TakeValues(List<SampleRow> rows) =>
        Values =
        [
            .. rows.Select(row => row[Index])
            .Where(cell => cell.Kind == CellKind.Number)
            .Select(cell => _style.ValueOf(cell) ?? cell.Value),
        ];

    /// <summary>The part of this column that stands in the rows of one label.</summary>
    public FileColumn For(string name, string? unit, List<SampleRow> rows)
    {
        FileColumn part = (FileColumn)MemberwiseClone();
        part.Name = name;
        part.Unit = unit ?? Unit;
        part.Kind = rows.Count > 0 && rows.TrueForAll(row => row[Index].Kind == CellKind.Empty) ? CellKind.Empty : Kind;
        part.TakeValues(rows);
        return part;
    }
}
