namespace Instrument.Statistics;

/// <summary>A cleaned record on a time axis, ready to be correlated with others that may have another rate, start or length.</summary>
public sealed class TimedRecord
{
    private const int MinShared = 5;

    private readonly double[] _readings;
    private readonly double _interval;
    private readonly double _end;
    private readonly int _span;

    // Readings per independent one.
    private readonly double _width;

    /// <summary>Cleans the readings.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="options">The cleaning. Without a sample interval, the record is correlated with nothing.</param>
    /// <param name="end">The time of the last slot in seconds, from an origin that all records share; null if unknown.</param>
    public TimedRecord(ReadOnlySpan<double> readings, AnalysisOptions options, double? end)
    {
        ArgumentNullException.ThrowIfNull(options);
        Inspection inspection = Analyzer.Inspect(readings, options);
        _readings = [.. inspection.Cleaned];
        _interval = options.SampleInterval ?? double.NaN;
        _end = end ?? double.NaN;
        _span = MeanCorrelation.Span(inspection.Analysis);
        _width = (inspection.Analysis.N / inspection.Analysis.NEff) ?? 1;
    }

    /// <summary>The correlation of the type A errors of the two means, over the time that both records cover.</summary>
    /// <param name="other">The other record.</param>
    /// <returns>Null where either does not vary, or the two share too few readings.</returns>
    public CorrelationEstimate? CorrelationWith(TimedRecord other)
    {
        ArgumentNullException.ThrowIfNull(other);

        // On the faster clock, so that no reading is passed over.
        (TimedRecord fast, TimedRecord slow) = _interval <= other._interval ? (this, other) : (other, this);
        (double[] own, double[] nearest) = fast.PairWith(slow);
        if (own.Length * fast._interval / slow._interval is not > MinShared - 0.5)
        {
            return null;
        }

        int span = (int)Math.Min(Math.Max(fast._span, slow._span * slow._interval / fast._interval), Math.Max(1, own.Length / 10));
        if (MeanCorrelation.Between(own, nearest, span) is not double r)
        {
            return null;
        }

        // Moving sums repeat each other, and slow noise repeats itself: the rarer of the two sets how many count.
        double overlap = ((2.0 * span * span) + 1) / (3 * span);
        double independent = own.Length / (overlap + Math.Min(fast._width - 1, (slow._width * slow._interval / fast._interval) - 1));
        return new(r, Math.Tanh(1.96 / Math.Sqrt(Math.Max(independent - 3, 0.1))));
    }

    private (double[] Own, double[] Nearest) PairWith(TimedRecord slow)
    {
        List<double> own = new(_readings.Length);
        List<double> nearest = new(_readings.Length);
        for (int i = 0; i < _readings.Length; i++)
        {
            double age = slow._end - _end + ((_readings.Length - 1 - i) * _interval);
            double place = slow._readings.Length - 1 - Math.Round(age / slow._interval);
            if (place >= 0 && place < slow._readings.Length)
            {
                own.Add(_readings[i]);
                nearest.Add(slow._readings[(int)place]);
            }
        }

        return ([.. own], [.. nearest]);
    }
}

/// <summary>The correlation of two means.</summary>
/// <param name="R">The correlation coefficient.</param>
/// <param name="NoiseLimit">What chance alone stays within 95 % of the time.</param>
public sealed record CorrelationEstimate(double R, double NoiseLimit);
