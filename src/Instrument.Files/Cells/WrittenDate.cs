using static Instrument.Files.Cells.StampDigits;

namespace Instrument.Files.Cells;

/// <summary>The three numbers of a date in the order written. The default is no date.</summary>
internal readonly record struct WrittenDate(int First, int Second, int Third, DateOrder Order)
{
    public bool Exists => Second != 0;

    /// <summary>From a number such as 20240402.</summary>
    public static WrittenDate Unpack(int digits) => new(digits / 10000, digits / 100 % 100, digits % 100, DateOrder.YearFirst);

    /// <summary>Reads a date of numbers and moves past it; the default if there is none.</summary>
    public static WrittenDate Read(ReadOnlySpan<byte> text, ref int at)
    {
        int first = ReadInteger(text, ref at, out int firstDigits);
        char separator = Peek(text, at++);
        if (firstDigits == 8 && separator is 'T' or '_' or ' ' or '-')
        {
            WrittenDate compact = Unpack(first);
            return at < text.Length && compact.DayNumber(DateOrder.Auto) >= 0 ? compact : default;
        }

        int second = ReadInteger(text, ref at, out int secondDigits);
        if (separator is not ('-' or '/' or '.') || secondDigits is not (1 or 2) || Peek(text, at++) != separator)
        {
            return default;
        }

        int third = ReadInteger(text, ref at, out int thirdDigits);
        if (firstDigits == 4)
        {
            return thirdDigits is 1 or 2 && second <= 12 && third is >= 1 and <= 31
                ? new WrittenDate(first, second, third, DateOrder.YearFirst)
                : default;
        }

        return firstDigits is 1 or 2 && thirdDigits is 2 or 4 && second <= 31
            ? new WrittenDate(
                first, second, third, separator == '.' && thirdDigits == 4 && second <= 12 ? DateOrder.DayFirst : DateOrder.Auto)
            : default;
    }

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
