using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>The column, or the date column and the time column, that place the rows in time.</summary>
internal sealed record TimeAxis(FileColumn Column)
{
    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);
    private static readonly DateTime JulianEpoch = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime LabViewEpoch = new(1904, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The time of day, where <see cref="Column"/> holds only the date.</summary>
    public FileColumn? TimeOfDay { get; init; }

    /// <summary>The column counts rows; it shows gaps and order but no interval.</summary>
    public bool IsIndex { get; init; }

    /// <summary>Seconds in a unit of a column of numbers.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The date at which a column of numbers is zero; null for elapsed time.</summary>
    public DateTime? Epoch { get; init; }

    public DateOrder DateOrder { get; init; }

    /// <summary>Columns of numbers that complete the stamp, or make it up alone.</summary>
    public TimeParts? Parts { get; init; }

    public static TimeAxis? Find(List<FileColumn> columns, TimeParts? parts, DataBlock block, FileSource source)
    {
        string? wanted = source.Options.TimeColumn;
        if (wanted == ReadOptions.NoTimeColumn || block.Rows.Count == 0)
        {
            return null;
        }

        List<FileColumn> stamps = columns.FindAll(column => column.Kind == CellKind.Stamp);
        FileColumn? number =
            columns.Find(column => column is { Role: ColumnRole.Time, Kind: CellKind.Number } && parts?.Columns.Contains(column) != true);
        if (wanted is not null)
        {
            FileColumn named = ColumnRoles.Find(columns, wanted, "--time-column", source);
            return named.Kind == CellKind.Stamp ? OfStamps([named, .. stamps], block, source) : OfNumbers(named, block, source);
        }

        // Elapsed time beside a coarse clock is the finer of the two.
        if (stamps.Count > 0 && (number is null || !Repeats(stamps, block) || new Progression(number.Values).Repeats))
        {
            return OfStamps(stamps, block, source) with { Parts = parts };
        }

        if (stamps.Count == 0 && parts is not null && (parts.HasTime || number is null))
        {
            return new TimeAxis(parts.Columns[0]) { Parts = parts };
        }

        return number is not null ? OfNumbers(number, block, source)
            : columns.Find(column => column.Role == ColumnRole.Index) is { } index ? new TimeAxis(index) { IsIndex = true }
            : null;
    }

    public static WrittenTime StampIn(SampleRow row, FileColumn column) =>
        StampParser.TryParse(row.Text(column.Index), out WrittenTime stamp) ? stamp : default;

    private static bool Repeats(List<FileColumn> stamps, DataBlock block) =>
        block.Rows.Zip(block.Rows.Skip(1))
            .Any(pair => stamps.TrueForAll(column => pair.First.Text(column.Index) == pair.Second.Text(column.Index)));

    private static TimeAxis OfStamps(List<FileColumn> stamps, DataBlock block, FileSource source)
    {
        // A spreadsheet leaves out the time at midnight, so the first row alone does not show what a column holds.
        bool HasTime(FileColumn column) => StampIn(block.Rows[0], column).HasTime || StampIn(block.Rows[^1], column).HasTime;
        bool HasDate(FileColumn column) => StampIn(block.Rows[0], column).Date.Exists;

        FileColumn? date = HasDate(stamps[0]) && HasTime(stamps[0]) ? null : stamps.Find(column => HasDate(column) && !HasTime(column));
        FileColumn? time = stamps.Find(HasTime);
        bool paired = date is not null && time is not null && !HasDate(time);
        FileColumn main = paired ? date! : time ?? stamps[0];
        DateOrder order = source.Options.DateOrder;
        for (int i = 0; i < block.Rows.Count && order == DateOrder.Auto && HasDate(main); i++)
        {
            WrittenDate written = StampIn(block.Rows[i], main).Date;
            order = written.Order != DateOrder.Auto ? written.Order
                : written.First > 12 ? DateOrder.DayFirst
                : written.Second > 12 ? DateOrder.MonthFirst
                : order;
        }

        return new TimeAxis(main) { TimeOfDay = paired ? time : null, DateOrder = order };
    }

    private static TimeAxis OfNumbers(FileColumn column, DataBlock block, FileSource source)
    {
        Progression values = new(column.Values);
        double? stated = source.Options.TimeUnit is { } unit
            ? UnitTable.Seconds(unit)
                ?? throw source.Error($"--time-unit: {FileSource.Quote(unit)} is not a unit of time. Write ns, us, ms, s, min, h or d.")
            : UnitTable.Seconds(column.Unit)
                ?? UnitTable.Seconds(ChannelCells.UnitInCells(column, block.Rows))
                ?? ColumnNames.TimeUnitIn(column.Name);
        if (values.UnixScale is { } unix && (stated is null || Math.Abs((stated.Value / unix) - 1) < 1e-6))
        {
            return new TimeAxis(column) { Scale = unix, Epoch = values.First * unix > 3e9 ? LabViewEpoch : DateTime.UnixEpoch };
        }

        // Steps that are a round number of seconds are not one of days.
        if (values.CouldBeDays
            && (stated is null ? ColumnNames.SuggestsDate(column.Name) || (values.Step is > 0 and < 0.1 && !IsRound(values.Step)) : stated == WrittenTime.Day))
        {
            bool julian = column.Name.Contains("mjd", StringComparison.OrdinalIgnoreCase);
            source.Remarks.Add($"The column '{column.Name}' was taken as a count of days. If it is not, add --time-unit.");
            return new TimeAxis(column) { Scale = WrittenTime.Day, Epoch = julian ? JulianEpoch : SpreadsheetEpoch };
        }

        if (stated is null && column.Name != "X_Value")
        {
            source.Remarks.Add(
                $"The column '{column.Name}' was taken as time in seconds. If it is not, add --time-unit, "
                + "or --time-column none if it holds readings.");
        }

        return new TimeAxis(column) { Scale = stated ?? 1 };
    }

    private static bool IsRound(double step)
    {
        double leading = step / Math.Pow(10, Math.Floor(Math.Log10(step)) - 1);
        return Math.Abs(leading - Math.Round(leading)) < 1e-3;
    }
}
