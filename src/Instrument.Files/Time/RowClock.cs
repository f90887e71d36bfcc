using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Time;

/// <summary>Turns each row's stamp into seconds on one scale: since midnight of the first day, counting on past midnight.</summary>
internal sealed class RowClock(TimeAxis axis, FileSource source)
{
    private DateOrder _order = axis.DateOrder;
    private WrittenDate _firstDate;
    private WrittenDate _date;
    private bool _zoned;
    private double _dayStart;
    private double _previous = double.NaN;

    /// <summary>No date so far shows whether the day or the month comes first.</summary>
    public bool DateInDoubt =>
        _order == DateOrder.Auto && _firstDate is { Exists: true, Order: DateOrder.Auto } && _firstDate.First != _firstDate.Second;

    public DateOrder Order => _order;

    /// <summary>The date at which the scale is zero, or null if the file gives no date.</summary>
    public DateTime? Zero => axis.Epoch ?? (_firstDate.Exists
        ? new DateTime(_firstDate.DayNumber(_order) * TimeSpan.TicksPerDay, _zoned ? DateTimeKind.Utc : DateTimeKind.Unspecified)
        : (DateTime?)null);

    public DateTime? At(double seconds) =>
        Zero is { } zero && !DateInDoubt && Math.Abs(seconds) < 1e10 && zero.Year is > 400 and < 9000
            ? zero.AddTicks(10 * (long)Math.Round(seconds * 1e6))
            : null;

    public double Seconds(in WrittenTime time, long line)
    {
        if (!time.Date.Exists)
        {
            double half = time.Period / 2.0;
            double step = time.Seconds - _previous;
            _dayStart += step < -half
                && _previous < time.Period ? time.Period : step > 1.9 * half
                && time.Seconds < time.Period ? -time.Period : 0;
            _previous = time.Seconds;
        }
        else if (time.Date != _date)
        {
            ChangeDate(time, line);
        }

        return _dayStart + time.Seconds;
    }

    private void ChangeDate(in WrittenTime time, long line)
    {
        WrittenDate date = time.Date;
        if (!_firstDate.Exists)
        {
            (_firstDate, _date, _zoned) = (date, date, time.Zoned);
        }

        if (_order == DateOrder.Auto && date.Order == DateOrder.Auto)
        {
            _order = Resolve(date, time.HasTime, line);
        }

        int day = date.DayNumber(_order);
        if (day < 0)
        {
            throw source.Error(
                line,
                $"{Written(date)} is not a date in the order of the rows before it. Name the order with --date-order dmy, mdy or ymd.");
        }

        _dayStart = (double)(day - _firstDate.DayNumber(_order)) * WrittenTime.Day;
        _date = date;
    }

    // A log that runs past midnight goes on to the next day, not the next month.
    private DateOrder Resolve(WrittenDate date, bool hasTime, long line)
    {
        int dayFirst = date.DayNumber(DateOrder.DayFirst);
        int monthFirst = date.DayNumber(DateOrder.MonthFirst);
        if (dayFirst < 0 || monthFirst < 0)
        {
            return dayFirst < 0 ? DateOrder.MonthFirst : DateOrder.DayFirst;
        }

        int stepDayFirst = Math.Abs(dayFirst - _date.DayNumber(DateOrder.DayFirst));
        int stepMonthFirst = Math.Abs(monthFirst - _date.DayNumber(DateOrder.MonthFirst));
        if (stepDayFirst == stepMonthFirst)
        {
            return DateOrder.Auto;
        }

        return hasTime && Math.Min(stepDayFirst, stepMonthFirst) <= 7
            ? (stepDayFirst < stepMonthFirst ? DateOrder.DayFirst : DateOrder.MonthFirst)
            : throw source.Error(
                line,
                $"{Written(date)} is {stepDayFirst} days from the row before if the day comes first, "
                + $"and {stepMonthFirst} if the month does. "
                + "Add --date-order dmy or --date-order mdy.");
    }

    private static string Written(WrittenDate date) => $"{date.First:00}/{date.Second:00}/{date.Third:00}";
}
