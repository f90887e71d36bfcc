using Instrument.Core;
using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>Decides which columns are channels, and which are time, index, status, unit or text.</summary>
internal static class ColumnRoles
{
    private const int RowsThatShowAClock = 10;

    /// <summary>Gives every column its role, and returns the channels in the order wanted.</summary>
    public static List<FileColumn> Assign(List<FileColumn> columns, DataBlock block, FileSource source)
    {
        ReadOptions options = source.Options;
        FileColumn? leading = columns.Find(column => column.Kind is CellKind.Number or CellKind.Stamp);
        bool guessesTime = options.TimeColumn is null;
        foreach (FileColumn column in columns.Where(column => column.Role == ColumnRole.Channel))
        {
            ColumnRole role = Guess(column, column == leading);
            column.Role = options.TimeColumn == ReadOptions.NoTimeColumn
                && role is ColumnRole.Time or ColumnRole.Index
                && column.Kind == CellKind.Number
                ? ColumnRole.Channel
                : role;
        }

        FileColumn? time = guessesTime || options.TimeColumn == ReadOptions.NoTimeColumn
            ? null
            : Find(columns, options.TimeColumn!, "--time-column", source);
        if (time is not null)
        {
            time.Role = time.Kind != CellKind.Text
                ? ColumnRole.Time
                : throw source.Error($"--time-column: {FileSource.Quote(time.Name)} holds no times that can be read.");
        }

        // The only numbers in a file are its readings, whatever they look like.
        if (!columns.Exists(column => column is { Role: ColumnRole.Channel, Kind: CellKind.Number })
            && columns.FindLast(column => column.Kind == CellKind.Number && column != time && !column.IsLabel) is { } only
            && !(ColumnNames.IsTimeWord(only.Name) && columns.Exists(column => column.Role == ColumnRole.Channel)))
        {
            only.Role = ColumnRole.Channel;
        }

        MakeNamesUnique(columns);
        RemarkOnDrift(leading, columns, source);
        List<FileColumn> chosen = [.. options.Columns.Select(wanted => Find(columns, wanted, "--column", source)).Distinct()];
        foreach (FileColumn column in chosen.Concat(options.AlsoColumns.Select(wanted => Find(columns, wanted, "a named column", source))))
        {
            column.Role = column.Kind != CellKind.Stamp && (column.Kind != CellKind.Text || column.Values.Count > 0)
                ? ColumnRole.Channel
                : throw source.Error(
                    $"--column: column {column.Index + 1}, {FileSource.Quote(column.Name)}, holds {column.Reason}, not readings. "
                    + "Columns are numbered from 1.");
        }

        TextColumns.Attach(columns, block, source);
        if (chosen.Count == 0)
        {
            return columns.FindAll(column => column.Role == ColumnRole.Channel);
        }

        foreach (FileColumn column in columns.Except(chosen).Where(column => column.Role == ColumnRole.Channel))
        {
            column.Role = ColumnRole.NotChosen;
        }

        return chosen;
    }

    public static FileColumn Find(List<FileColumn> columns, string wanted, string option, FileSource source) => TryFind(columns, wanted)
        ?? throw source.Error($"{option}: there is no column {FileSource.Quote(wanted)} among the {columns.Count}, numbered from 1. "
            + Spelling.Hint(wanted, columns.Select(column => column.Name)));

    /// <summary>A column by its name or else its number: a scanner's channel named 101 comes before the 101st column.</summary>
    public static FileColumn? TryFind(List<FileColumn> columns, string wanted) =>
        columns.Find(column => column.Name == wanted || column.Title == wanted)
        ?? columns.Find(column => column.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, out int number) && number >= 1 && number <= columns.Count ? columns[number - 1] : null);

    private static ColumnRole Guess(FileColumn column, bool leads)
    {
        string name = column.Title.Length == 0 ? "" : column.Name;
        if (column.Kind == CellKind.Empty)
        {
            return ColumnNames.IsTimeWord(name) || (name.Length == 0 && column.Index == 0) ? ColumnRole.Empty : ColumnRole.Channel;
        }

        string? unit = column.Unit ?? column.CellUnit;
        bool timeUnit = UnitTable.Seconds(unit) is not null;
        bool namedTime = ColumnNames.SuggestsTime(name);
        bool namedIndex = ColumnNames.SuggestsIndex(name);
        if (unit is not null && UnitTable.IsKnown(unit) && !timeUnit)
        {
            return ColumnRole.Channel;
        }

        if (leads || namedTime || namedIndex)
        {
            Progression values = new(column.Values);
            bool ordered = values.IsMonotonic || values.Count < 2;
            if ((namedTime && (ordered || (leads && ColumnNames.IsTimeWord(name)))) || (leads && timeUnit && values.IsMonotonic))
            {
                return ColumnRole.Time;
            }

            if (namedIndex && values.IsWhole && (values.IsSteady(0) || (leads && values.Count == 1)))
            {
                return ColumnRole.Index;
            }

            if (leads && GuessByValues(values, name) is { } role)
            {
                return role;
            }
        }

        if (name.Length == 0 && column.Index <= 2
            && column.Values.Count >= RowsThatShowAClock && new Progression(column.Values) is { CountsByOne: true, Rises: true })
        {
            return ColumnRole.Index;
        }

        bool isStatus = ColumnNames.SuggestsStatus(name) && column.Values.TrueForAll(double.IsInteger) && IsFewCodes(column);
        return isStatus || ColumnNames.IsSetting(name) ? ColumnRole.Status : ColumnRole.Channel;
    }

    // "Channel 1" is a reading; a plain "Channel" is a label.
    private static bool IsFewCodes(FileColumn column) => column.Name.Contains("channel", StringComparison.OrdinalIgnoreCase)
        ? ColumnNames.IsChannelLabel(column.Name)
        : column.Values.Distinct().Count() <= 8;

    // A name that says nothing of time is some evidence against it, so the values must then show more.
    private static ColumnRole? GuessByValues(Progression values, string name)
    {
        bool named = name.Length > 0;
        if (values.Count < (named ? RowsThatShowAClock : 3) || !values.IsMonotonic || (named && char.IsAsciiDigit(name[^1])))
        {
            return null;
        }

        if (values.UnixScale is not null)
        {
            return values.Rises || values.IsSteady(0.5) ? ColumnRole.Time : null;
        }

        if (values.CountsByOne)
        {
            return ColumnRole.Index;
        }

        // Elapsed time starts near zero. Far from it, only even steps tell a clock from a reading that drifts.
        bool mayJitter = values.StartsNearZero || values.CouldBeDays;
        bool isClock = named ? values.IsSteady(1e-3)
            : mayJitter ? values.IsSteady(0.5) || (values.Rises && values.Count >= 5 * RowsThatShowAClock)
            : values.IsSteady(values.IsWhole ? 0.1 : 1e-3) || values.HasRoundedSteps;
        return isClock && (values.Rises || values.Count >= RowsThatShowAClock) ? ColumnRole.Time : null;
    }

    private static void MakeNamesUnique(List<FileColumn> columns)
    {
        HashSet<string> seen = [];
        foreach (FileColumn column in columns)
        {
            while (!seen.Add(column.Name))
            {
                column.Name = $"{column.Name} (column {column.Index + 1})";
            }
        }
    }

    private static void RemarkOnDrift(FileColumn? leading, List<FileColumn> columns, FileSource source)
    {
        if (source.Options.TimeColumn is null && leading is { Role: ColumnRole.Channel, Title: "", Values.Count: >= RowsThatShowAClock }
            && columns.Count(column => column.Kind == CellKind.Number) > 1
            && new Progression(leading.Values) is { IsMonotonic: true, Rises: true })
        {
            source.Remarks.Add(
                $"Column {leading.Index + 1} rises, but not like a clock, and was taken as readings. If it is time, "
                + $"add --time-column {leading.Index + 1}.");
        }
    }
}
