using System.Numerics;

namespace Instrument.Statistics;

/// <summary>A record cut into short measurements of one length, whose intervals ought to agree. Those of s/√n often do not.</summary>
/// <param name="Length">The slots in each segment, a power of two.</param>
/// <param name="Segments">The latest segments that have an interval, at most 16, oldest first.</param>
public sealed record RecordSegments(int Length, IReadOnlyList<Segment> Segments)
{
    private const int MaxSegments = 16;
    private const int MinLength = 128;
    private const int MaxLength = 16_384;

    /// <summary>Cuts a record and analyses each segment.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="endSlot">The number of slots from the stream's start to the record's end. Cuts stay put as a window slides.</param>
    /// <param name="whole">The analysis of the whole record, for its correlation time.</param>
    /// <param name="options">Null for the defaults.</param>
    public static RecordSegments Of(ReadOnlySpan<double> readings, long endSlot, Analysis whole, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(whole);
        ArgumentOutOfRangeException.ThrowIfNegative(endSlot);

        // A segment must span two correlation times or more, or it cannot show its own correlation to any method.
        double wanted = Math.Max(readings.Length / MaxSegments, 2 * (whole.N / whole.NEff) ?? 0);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(wanted, MinLength, MaxLength));
        List<Analysis> parts = [];
        for (int end = readings.Length - (int)(endSlot % length); end >= length && parts.Count < MaxSegments; end -= length)
        {
            parts.Insert(0, Analyzer.Analyze(readings[(end - length)..end], options));
        }

        parts.RemoveAll(part => part.Interval is null || part.UNaive is null);
        double level = parts.Average(part => part.Mean) ?? 0;
        return new(length, parts.ConvertAll(part => new Segment(
            part.Mean!.Value - level, CoverageFactor.Student(part.Interval!.P, part.N - 1) * part.UNaive!.Value, part.Interval.HalfWidth)));
    }
}

/// <summary>One short measurement.</summary>
/// <param name="Offset">Its mean less the mean of all the segments.</param>
/// <param name="NaiveHalfWidth">Its expanded uncertainty by s/√n.</param>
/// <param name="HalfWidth">Its expanded uncertainty with the autocorrelation allowed for.</param>
public sealed record Segment(double Offset, double NaiveHalfWidth, double HalfWidth);
