using System.Globalization;
using Instrument.Files.Rows;

namespace Instrument.Files.Footers;

/// <summary>
/// The last cells of a column, each held against the statistics of the readings above. Places count from the end, where 1 is the last row.
/// </summary>
internal sealed class ColumnEnd(ChannelStore store, int rows)
{
    // How often a real reading leaps far from the one before, and how often it is exactly a reading that came once, or several times.
    private const double Leap = 1e-3;
    private const double SecondTime = 5e-3;
    private const double Recurring = 0.1;
    private const double StepsInALeap = 8;
    private const int RowsThatShowDigits = 200;

    private (ReadingsAbove Readings, double[] Statistics)[]? _above;
    private double[]? _lastDigits;

    public double this[int place] => store.Held[^place];

    /// <summary>
    /// If the cell is this statistic of all but the last rows, to its last digit: the chance that a real reading would be so too.
    /// Otherwise NaN.
    /// </summary>
    public double Chance(int place, int statistic, int lastRows)
    {
        (ReadingsAbove above, double[] statistics) = (_above ??= Summarise())[lastRows];
        (double cell, double expected) = (this[place], statistics[statistic]);

        // Programs that write every digit differ in their rounding errors.
        double width = Math.Max(_lastDigits![place], (1e-13 * Math.Abs(expected)) + (1e-8 * Math.Min(above.Deviation, Math.Abs(expected))));
        return above.Count >= ReadingsAbove.Fewest && Math.Abs(cell - expected) <= 0.5001 * width
            ? ChanceOfHit(place, width, above, store.Held[..^lastRows])
            : double.NaN;
    }

    // The significant digits, and what the last of them is worth. Zeros at the end are lost, which only makes a cell count for less.
    private static (int Count, double Last) Digits(double value)
    {
        string[] parts = Math.Abs(value).ToString("0.##############E0", CultureInfo.InvariantCulture).Split('E');
        int count = Math.Max(1, parts[0].Length - 1);
        return (count, double.IsNaN(value) ? double.NaN : Math.Min(1, Math.Pow(10, int.Parse(parts[1], CultureInfo.InvariantCulture) - count + 1)));
    }

    private (ReadingsAbove, double[])[] Summarise()
    {
        var above = new (ReadingsAbove, double[])[rows + 1];
        _lastDigits = new double[rows + 1];
        ReadingsAbove readings = default(ReadingsAbove).With(store.Held[..^rows]);
        for (int place = rows; place > 0; place--)
        {
            (above[place], _lastDigits[place]) = ((readings, readings.Statistics()), Digits(this[place]).Last);
            readings = readings.With([this[place]]);
        }

        return above;
    }

    private double ChanceOfHit(int place, double width, ReadingsAbove above, ReadOnlySpan<double> readings)
    {
        double cell = this[place];
        double distance = double.MinNumber(Math.Abs(cell - above.Last), Math.Abs(cell - this[place + 1]));
        bool leaps = distance > StepsInALeap * above.Step;
        double room = leaps ? Math.Min(distance, Math.Abs(cell)) : above.Step;
        if (distance == 0 || width >= room)
        {
            return 1;
        }

        double chance = (leaps ? Leap : 1) * width / room;
        double[] recent = Array.FindAll(readings[Math.Max(0, readings.Length - RowsThatShowDigits)..].ToArray(), double.IsFinite);
        if (readings.Count(cell) is > 0 and int times)
        {
            double repeats = 2.0 * (recent.Length - recent.Distinct().Count()) / Math.Max(1, recent.Length * recent.Length);
            return Math.Max(chance, times == 1 ? Math.Max(SecondTime, repeats) : Math.Max(Recurring, (double)times / above.Count));
        }

        return Array.TrueForAll(recent, reading => Digits(reading).Count < Digits(cell).Count) ? chance / (recent.Length + 1) : chance;
    }
}
