namespace Instrument.Files.Footers;

/// <summary>The statistics of a column down to some row, as a spreadsheet would put them under it.</summary>
internal struct ReadingsAbove
{
    /// <summary>Fewer readings say too little about what is usual.</summary>
    public const int Fewest = 5;

    /// <summary>In the order of <see cref="Statistics"/>.</summary>
    public static readonly string[] Names =
        ["mean", "standard deviation", "standard deviation", "standard error", "variance", "variance", "minimum", "maximum", "sum", "count"];

    // The sums are of the distances from the first reading, which keeps their digits.
    private double _first;
    private double _sum;
    private double _squares;
    private double _stepSquares;
    private double _least;
    private double _most;

    public int Count { get; private set; }

    public double Last { get; private set; }

    public readonly double Mean => _first + (_sum / Count);

    public readonly double Deviation => Math.Sqrt(Scatter / (Count - 1));

    /// <summary>The root mean square of the steps from one reading to the next.</summary>
    public readonly double Step => Math.Sqrt(_stepSquares / (Count - 1));

    private readonly double Scatter => Math.Max(0, _squares - (_sum * _sum / Count));

    public readonly double[] Statistics() =>
    [
        Mean, Deviation, Math.Sqrt(Scatter / Count), Deviation / Math.Sqrt(Count), Scatter / (Count - 1), Scatter / Count,
        _least, _most, (Count * _first) + _sum, Count,
    ];

    /// <summary>These and more readings, among which NaN is passed over.</summary>
    public readonly ReadingsAbove With(ReadOnlySpan<double> readings)
    {
        ReadingsAbove all = this;
        foreach (double reading in readings)
        {
            if (!double.IsNaN(reading))
            {
                all.Add(reading);
            }
        }

        return all;
    }

    private void Add(double reading)
    {
        if (Count++ == 0)
        {
            _first = _least = _most = Last = reading;
        }

        _sum += reading - _first;
        _squares += (reading - _first) * (reading - _first);
        _stepSquares += (reading - Last) * (reading - Last);
        _least = reading < _least ? reading : _least;
        _most = reading > _most ? reading : _most;
        Last = reading;
    }
}
