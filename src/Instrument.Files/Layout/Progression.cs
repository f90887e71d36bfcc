namespace Instrument.Files.Layout;

/// <summary>How a column's numbers move from row to row, which tells a time or an index from a reading.</summary>
internal sealed class Progression
{
    private readonly List<double> _steps = [];

    public Progression(List<double> values)
    {
        Count = values.Count;
        First = Count > 0 ? values[0] : 0;
        StartsNearZero = Count > 0 && values.Min(value => Math.Abs(value)) <= values.Max() - values.Min();
        IsWhole = values.TrueForAll(double.IsInteger);
        int falling = 0;
        for (int i = 1; i < Count; i++)
        {
            falling += values[i] < values[i - 1] ? 1 : 0;
            if (values[i] != values[i - 1])
            {
                _steps.Add(Math.Abs(values[i] - values[i - 1]));
            }
        }

        _steps.Sort();
        Step = _steps.Count > 0 ? _steps[(_steps.Count - 1) / 2] : 0;
        Rises = 2 * falling < _steps.Count;

        // A log that was started again steps back once in a while.
        IsMonotonic = _steps.Count > 0 && Math.Min(falling, _steps.Count - falling) <= (_steps.Count + 5) / 10;
    }

    public int Count { get; }

    public double First { get; }

    /// <summary>The median size of the steps that are not zero.</summary>
    public double Step { get; }

    public bool IsWhole { get; }

    public bool IsMonotonic { get; }

    public bool Rises { get; }

    /// <summary>Zero is no farther from the values than they are from each other.</summary>
    public bool StartsNearZero { get; }

    /// <summary>The size of a count of days, for the years 1970 to 2100 in a spreadsheet.</summary>
    public bool CouldBeDays => First is > 25569 and < 73050;

    /// <summary>Nine steps in ten have one of two sizes, as even steps have when the values are rounded.</summary>
    public bool HasRoundedSteps => IsSteady(0.5)
        && 10 * _steps.GroupBy(step => Math.Round(step / Step, 4))
            .Select(same => same.Count())
            .OrderDescending()
            .Take(2)
            .Sum() >= 9 * _steps.Count;

    public bool Repeats => _steps.Count < Count - 1;

    public bool CountsByOne => IsWhole && Step == 1 && IsSteady(0);

    /// <summary>Seconds in a unit if the numbers have the size of Unix time in seconds, milli-, micro- or nanoseconds.</summary>
    public double? UnixScale => First switch
    {
        > 9e8 and < 4.2e9 => 1,
        > 9e11 and < 4.2e12 => 1e-3,
        > 9e14 and < 4.2e15 => 1e-6,
        > 9e17 and < 4.2e18 => 1e-9,
        _ => null,
    };

    /// <summary>Four steps in five are within this share of the median step.</summary>
    public bool IsSteady(double tolerance) =>
        IsMonotonic && 5 * _steps.FindAll(step => Math.Abs(step - Step) <= tolerance * Step).Count >= 4 * (Count - 1);
}
