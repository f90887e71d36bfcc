namespace Instrument.Storage.Files;

/// <summary>The three numbers of a date in the order written. The default is no date.</summary>
internal readonly record struct WrittenDate(int First, int Second, int Third, DateOrder Order)
{
    public bool Exists => Second != 0;

    /// <summary>From a number such as 20240402.</summary>
    public static WrittenDate Unpack(int digits) => new(digits / 10000, digits / 100 % 100, digits % 100, DateOrder.YearFirst);

    /// <summary>Days since 1 January of the year 1 if read in this order, or -1 if that gives no date.</summary>
    public int DayNumber(DateOrder assumed)
    {
        (int year, int month, int day) = (Order == DateOrder.Auto || (Order, assumed) is (DateOrder.DayFirst, DateOrder.MonthFirst) ? assumed : Order) switch
        {
            DateOrder.YearFirst => (First, Second, Third),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (Third, Second, First),
        };
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : -1;
    }
}
