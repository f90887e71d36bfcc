using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>Columns of numbers that are parts of the time stamp: year to millisecond, or a date and a time without separators.</summary>
internal sealed class TimeParts
{
    private readonly FileColumn? _year;
    private readonly FileColumn? _month;
    private readonly FileColumn? _day;
    private readonly FileColumn? _packedDate;
    private readonly FileColumn? _packedTime;
    private readonly FileColumn? _hourAndMinute;
    private readonly List<(FileColumn Column, double Seconds)> _clock = [];

    private TimeParts(List<FileColumn> columns, DataBlock block)
    {
        PartColumns parts = new(columns, block);
        List<WrittenTime> stamps =
        [
            .. columns.Where(column => column.Kind == CellKind.Stamp)
            .SelectMany(column => block.Rows.Take(20).Select(row => TimeAxis.StampIn(row, column))),
        ];
        bool dated = stamps.Exists(stamp => stamp.Date.Exists);
        if (!dated && (parts.Year, parts.Month, parts.Day) is ({ } year, { } month, { } day))
        {
            (_year, _month, _day) = (year, month, day);
        }
        else if (!dated && parts.DayOfYear is not null)
        {
            (_year, _day) = (parts.Year, parts.DayOfYear);
        }

        _packedDate = dated || _year is not null ? null : parts.PackedDate;
        dated |= _year is not null || _packedDate is not null;
        bool timed = stamps.Exists(stamp => stamp.HasTime);
        if (!timed && parts.Hour is { } hour && (dated || parts.Minute is not null))
        {
            Add(hour, 3600);
            Add(parts.Minute, 60);
            Add(parts.Minute is null ? null : parts.Second, 1);
        }

        _packedTime = dated && !timed && _clock.Count == 0 ? parts.PackedTime : null;
        _hourAndMinute = dated && !timed && _clock.Count == 0 && _packedTime is null ? parts.HourAndMinute : null;
        HasTime = _clock.Count > 0 || _packedTime is not null || _hourAndMinute is not null;
        if ((timed || HasTime) && stamps.TrueForAll(stamp => double.IsInteger(stamp.Seconds)))
        {
            Add(parts.Millisecond, 1e-3);
            Add(parts.Fraction, 1);
        }

        FileColumn?[] others = [_year, _month, _day, _packedDate, _packedTime, _hourAndMinute];
        Columns = [.. others.OfType<FileColumn>(), .. _clock.Select(part => part.Column)];
    }

    public List<FileColumn> Columns { get; }

    /// <summary>The parts give the time of day.</summary>
    public bool HasTime { get; }

    /// <summary>Finds the parts and gives them their role. Null if there are none, or no readings beside them.</summary>
    public static TimeParts? Find(List<FileColumn> columns, DataBlock block, ReadOptions options)
    {
        if (options.TimeColumn is not null || block.Rows.Count == 0)
        {
            return null;
        }

        TimeParts parts = new(columns, block);
        if (parts.Columns.Count == 0 || parts.Columns.Count == columns.Count(column => column.Kind == CellKind.Number))
        {
            return null;
        }

        parts.Columns.ForEach(column => column.Role = ColumnRole.Time);
        return parts;
    }

    /// <summary>Completes what the stamp columns give, if any, from a row's numbers.</summary>
    public WrittenTime Complete(WrittenTime stamp, double[] row)
    {
        WrittenDate date = stamp.Date;
        double seconds = stamp.Seconds;
        if (_year is not null)
        {
            // Without a month, the day counts from New Year.
            date = new WrittenDate(Whole(row, _year), _month is null ? 1 : Whole(row, _month), _month is null
                ? 1
                : Whole(row, _day!), DateOrder.YearFirst);
            seconds += _month is null ? (Whole(row, _day!) - 1.0) * WrittenTime.Day : 0;
        }
        else if (_packedDate is not null)
        {
            date = WrittenDate.Unpack(Whole(row, _packedDate));
        }

        if (_packedTime is not null)
        {
            int packed = Whole(row, _packedTime);
            seconds += (packed / 10000 * 3600.0) + (packed / 100 % 100 * 60) + (row[_packedTime.Index] % 100);
        }

        if (_hourAndMinute is not null)
        {
            seconds += (Whole(row, _hourAndMinute) / 100 * 3600.0) + (Whole(row, _hourAndMinute) % 100 * 60);
        }

        foreach ((FileColumn column, double scale) in _clock)
        {
            seconds += scale * row[column.Index];
        }

        return new WrittenTime(date, seconds, HasTime ? WrittenTime.Day : stamp.Period, stamp.Zoned);
    }

    private static int Whole(double[] row, FileColumn column) => (int)Math.Clamp(row[column.Index], 0, 1e8);

    private void Add(FileColumn? column, double seconds)
    {
        if (column is not null)
        {
            _clock.Add((column, seconds));
        }
    }
}
