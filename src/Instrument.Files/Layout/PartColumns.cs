using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>The columns whose name, or place in a file without names, suggests a part of a time stamp, and whose values agree.</summary>
internal sealed class PartColumns
{
    private readonly List<FileColumn> _numbers;

    public PartColumns(List<FileColumn> columns, DataBlock block)
    {
        _numbers = columns.FindAll(column => column.Kind == CellKind.Number && column.Values.Count > 0);
        bool byPlace = columns.Count > 5 && block.Rows.Count >= 3 && columns[0].Title.Length == 0
            && Holds(columns[0], 1970, 2099)
            && Holds(columns[1], 1, 12)
            && Holds(columns[2], 1, 31)
            && Holds(columns[3], 0, 23)
            && Holds(columns[4], 0, 59);
        if (byPlace)
        {
            // Where each row has a minute of its own, the sixth column may be a reading.
            bool minutesRepeat = columns[4].Values.Zip(columns[4].Values.Skip(1)).Any(pair => pair.First == pair.Second);
            (Year, Month, Day, Hour, Minute) = (columns[0], columns[1], columns[2], columns[3], columns[4]);
            Second = minutesRepeat && columns.Count > 6 && Holds(columns[5], 0, 61, whole: false) ? columns[5] : null;
            return;
        }

        // A Campbell logger writes an array's number, the year, the day of the year, and the time as hhmm.
        if (columns.Count > 4 && block.Rows.Count >= 3 && columns[0].Title.Length == 0
            && columns.FindIndex(column => Holds(column, 1970, 2099)) is (0 or 1) and var at
            && columns.Count > at + 3 && Holds(columns[at + 1], 1, 366) && IsHourAndMinute(columns[at + 2])
                && columns[at].Values.Distinct().Count() <= 2
            && columns[at + 2].Values.Distinct().Count() > 2 && columns[at + 1].Values.Distinct().Count() < block.Rows.Count)
        {
            (Year, DayOfYear, HourAndMinute) = (columns[at], columns[at + 1], columns[at + 2]);
            return;
        }

        Year = Named("year yr yyyy yy jahr year_rtm", 0, 2099);
        Month = Named("month mon mo monat", 1, 12) ?? After(Year, "mm", 1, 12);
        Day = Named("day dd dy tag", 1, 31);
        DayOfYear = Year is null || Month is not null
            ? null
            : Named("day doy jday jd julian julian_day dayofyear day_of_year yday day_rtm tag", 1, 366);
        Hour = Named("hour hours hr hh stunde", 0, 24, whole: DayOfYear is null && Day is null);
        HourAndMinute = Hour is not null || (DayOfYear ?? Day) is null
            ? null
            : _numbers.Find(column => IsAmong(column, "hour hr time hhmm hrmin hourmin hour_minute hour_minute_rtm")
                && IsHourAndMinute(column));
        Minute = After(Hour, "minute minutes min mn mi mm", 0, 59);
        Second = After(Minute, "second seconds sec ss s sekunde", 0, 61, whole: false);
        PackedDate = _numbers.Find(
            column => (ColumnNames.SuggestsDate(column.Name) || IsAmong(column, "yyyymmdd") || column is { Index: 0, Title: "" })
            && Holds(column, 19700101, 20991231)
            && column.Values.TrueForAll(value => WrittenDate.Unpack((int)value).DayNumber(DateOrder.YearFirst) >= 0)
            && (column.Title.Length > 0 || (columns.Count > 2 && (columns[1].Kind == CellKind.Stamp || IsPackedTime(columns[1], block)))));
        PackedTime = _numbers.Find(
            column =>
                (IsAmong(column, "time zeit uhrzeit utc hhmmss") || column is { Index: 1, Title: "" } && PackedDate is not null)
                    && IsPackedTime(column, block));
        Millisecond = After(
            Second ?? PackedTime ?? columns.FindLast(column => column.Kind == CellKind.Stamp), "ms msec millisecond milliseconds", 0, 999);
        Fraction = _numbers.Find(
            column => column.Name.Equals("Fractional Seconds", StringComparison.OrdinalIgnoreCase) && Holds(column, 0, 1, whole: false));
    }

    public FileColumn? Year { get; }

    public FileColumn? Month { get; }

    public FileColumn? Day { get; }

    public FileColumn? DayOfYear { get; }

    /// <summary>As in 2359.</summary>
    public FileColumn? HourAndMinute { get; }

    public FileColumn? Hour { get; }

    public FileColumn? Minute { get; }

    public FileColumn? Second { get; }

    public FileColumn? Millisecond { get; }

    public FileColumn? Fraction { get; }

    /// <summary>As in 20240402.</summary>
    public FileColumn? PackedDate { get; }

    /// <summary>As in 235900.</summary>
    public FileColumn? PackedTime { get; }

    private static bool Holds(FileColumn column, double least, double most, bool whole = true) => column.Kind == CellKind.Number
        && column.Values.Count > 0
        && column.Values.TrueForAll(value => value >= least && value <= most && (!whole || double.IsInteger(value)));

    private static bool IsAmong(FileColumn column, string names) =>
        Array.Exists(names.Split(' '), name => name.Equals(column.Name.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase));

    private static bool IsHourAndMinute(FileColumn column) => Holds(column, 0, 2400) && column.Values.TrueForAll(value => value % 100 < 60);

    private static bool IsPackedTime(FileColumn column, DataBlock block) => Holds(column, 0, 240000, whole: false)
        && block.Rows[0].Text(column.Index).Split('.', ',')[0].Length is 5 or 6
        && column.Values.TrueForAll(value => value % 100 < 60 && value % 10000 < 6000);

    private FileColumn? Named(string names, double least, double most, bool whole = true) =>
        _numbers.Find(column => IsAmong(column, names) && Holds(column, least, most, whole));

    // "min" is a minute only after an hour.
    private FileColumn? After(FileColumn? before, string names, double least, double most, bool whole = true) =>
        _numbers.Find(column => column.Index - 1 == before?.Index && IsAmong(column, names) && Holds(column, least, most, whole));
}
