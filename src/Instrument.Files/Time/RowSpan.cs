using Instrument.Core;
using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Time;

/// <summary>The rows that <c>--from</c> and <c>--to</c> ask for.</summary>
internal sealed class RowSpan(TimeAxis? axis, RowClock? clock, double? interval, FileSource source)
{
    private double _from = double.NaN;
    private double _to;
    private long _row;
    private bool _countsFromFirstRow;
    private double _first;

    private bool HasTime => axis is { IsIndex: false };

    /// <summary>To be asked once for every row, in the file's order.</summary>
    public bool Includes(double time)
    {
        double place = HasTime ? time : ++_row;
        if (double.IsNaN(_from))
        {
            _first = place;
            _from = source.Options.From is { } from ? Resolve(from, "--from") : double.NegativeInfinity;
            _to = source.Options.To is { } to ? Resolve(to, "--to") : double.PositiveInfinity;
        }

        if (_countsFromFirstRow && place < _first)
        {
            throw source.Error("the first row is not the earliest, so --from and --to must be dates or times of day.");
        }

        // A bound written in decimals must take in the row that shows the same decimals.
        double slack = 1e-15 * Math.Abs(place);
        return place >= _from - slack && place <= _to + slack;
    }

    private double Resolve(string text, string option)
    {
        if (StampParser.TryParse(text.Trim(), out WrittenTime stamp))
        {
            return ResolveStamp(stamp, option);
        }

        bool bare = Number.TryParse(text, out double amount);
        if (!bare)
        {
            amount = text.StartsWith('-') ? -Seconds(text[1..], option) : Seconds(text, option);
        }

        if (!HasTime)
        {
            return bare ? amount
                : interval is { } step ? 1 + Math.Round(amount / step, 6)
                : throw source.Error($"{option}: the file has no time. Give a row's number, or add --interval.");
        }

        bool elapsed = axis!.Column.Kind == CellKind.Number && axis.Epoch is null && axis.Parts is null;
        bool unixTime = bare && axis.Epoch is not null && amount > 9e8;
        _countsFromFirstRow |= !elapsed && !unixTime;
        return elapsed || unixTime ? amount : _first + amount;
    }

    private double Seconds(string text, string option) =>
        Duration.TryParseSeconds(text, out double seconds) ? seconds
        : WrittenValue.Parse(text) is { Kind: CellKind.Number, Value: 0 } ? 0
        : throw source.Error($"{option}: {FileSource.Quote(text)} is not a time. Write it as 2024-04-02T12:30:00, 12:30, 90s or 2h.");

    private double ResolveStamp(WrittenTime stamp, string option)
    {
        if (!stamp.Date.Exists && HasTime)
        {
            // The nearest such time of day: an evening log's 02:00 is the next morning.
            double seconds = (Math.Floor(_first / WrittenTime.Day) * WrittenTime.Day) + stamp.Seconds;
            return seconds < _first - (WrittenTime.Day / 2) ? seconds + WrittenTime.Day : seconds;
        }

        if (clock?.Zero is not { } zero)
        {
            throw source.Error($"{option}: the file has no dates. Give a length of time, such as 90s, or a row's number.");
        }

        int day = stamp.Date.DayNumber(clock.Order);
        if (day < 0 || clock.DateInDoubt || (stamp.Date.Order == DateOrder.Auto && clock.Order is DateOrder.Auto or DateOrder.YearFirst))
        {
            throw source.Error(
                $"{option}: the order of day and month is not certain. Write the date as 2024-04-02, "
                + "and add --date-order for the file's dates.");
        }

        double endOfDay = option == "--to" && !stamp.HasTime ? WrittenTime.Day - 1e-4 : 0;
        return ((double)(day - DateOnly.FromDateTime(zero).DayNumber) * WrittenTime.Day) + stamp.Seconds + endOfDay;
    }
}
