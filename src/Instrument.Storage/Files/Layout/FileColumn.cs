namespace Instrument.Storage.Files;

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
    public FileColumn(int index, DataBlock block, Header header, NumberStyle style)
    {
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
        Unit = unit ?? (below.Trim('-') is not ("" or "Value") ? Units.Symbol(below) : null);
        Role = Kind == CellKind.Stamp ? ColumnRole.Time : Kind == CellKind.Text ? ColumnRole.Text : ColumnRole.Channel;
        foreach (SampleRow row in block.Rows)
        {
            if (row[index].Kind == CellKind.Number)
            {
                Values.Add(style.ValueOf(row[index]) ?? row[index].Value);
                CellUnit ??= row[index].Unit;
            }
        }
    }

    public int Index { get; }

    /// <summary>The header cell as written; empty if there is none.</summary>
    public string Title { get; }

    public string Name { get; set; }

    /// <summary>The unit that the header gives.</summary>
    public string? Unit { get; }

    /// <summary>The first unit that stands in a cell of the sample.</summary>
    public string? CellUnit { get; }

    /// <summary>Number, Stamp, Text, or Empty where the sample shows nothing.</summary>
    public CellKind Kind { get; }

    public ColumnRole Role { get; set; }

    /// <summary>The numbers in the sample.</summary>
    public List<double> Values { get; } = [];

    /// <summary>The column that gives this one's unit row by row, or -1.</summary>
    public int UnitColumn { get; set; } = -1;

    /// <summary>The columns of text that may say that this one's reading is an overload.</summary>
    public List<int> StatusColumns { get; } = [];

    public string Reason => Role switch
    {
        ColumnRole.Channel => "readings",
        ColumnRole.Time => "time",
        ColumnRole.Index => "index",
        ColumnRole.Status => "status",
        ColumnRole.Unit => "unit",
        ColumnRole.Text => "text",
        ColumnRole.Empty => "empty",
        _ => "not chosen",
    };
}
