using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Evaluation.Propagation;

/// <summary>What <c>propagate</c> gives for one channel.</summary>
/// <param name="Name">The channel.</param>
/// <param name="Noise">What was taken as the noise of each reading.</param>
/// <param name="Terms">The systematic terms, with their u at the record's mean.</param>
/// <param name="Steps">The calculation.</param>
/// <param name="Trials">The number of trials; null without steps.</param>
/// <param name="Seed">Their seed.</param>
/// <param name="Readings">The record itself.</param>
/// <param name="Output">The result of the steps; null without any.</param>
/// <param name="Flags">What a user should know before relying on it.</param>
public sealed record PropagatedChannel(
    string Name,
    RecordNoise Noise,
    IReadOnlyList<Contribution> Terms,
    IReadOnlyList<string> Steps,
    int? Trials,
    int? Seed,
    Banded Readings,
    Banded? Output,
    IReadOnlyList<Flag> Flags);

/// <summary>
/// The standard deviation of a reading's noise, whether it was measured or stated, and the last lag at which it is correlated.
/// </summary>
public sealed record RecordNoise(double S, string Origin, int LagCutoff);

/// <summary>The uncertainty of the points from one place on the axis to another, both included.</summary>
public sealed record Section(double From, double To, int Points, double? Maximum, double? Comprehensive)
{
    public static Section Of(UncertainRecord record, RecordAxis axis, Range range) =>
        new(
            axis.At(range.Start.Value),
            axis.At(range.End.Value - 1),
            range.End.Value - range.Start.Value,
            record.Maximum(range),
            record.Comprehensive(range));
}

/// <summary>A record with a standard uncertainty for each point. Its bands are the values ± 1u, 2u and 3u.</summary>
/// <param name="Unit">Of the values and of u.</param>
/// <param name="Axis">Where the points lie.</param>
/// <param name="Maximum">The largest u.</param>
/// <param name="Comprehensive">√(mean u²).</param>
/// <param name="Sections">Consecutive parts that cover the record.</param>
/// <param name="Spans">The parts that the user chose.</param>
/// <param name="Values">NaN for a hole.</param>
/// <param name="U">NaN where there is none.</param>
public sealed record Banded(
    string? Unit, RecordAxis Axis, double? Maximum, double? Comprehensive,
    IReadOnlyList<Section> Sections, IReadOnlyList<Section> Spans, IReadOnlyList<double> Values, IReadOnlyList<double> U)
{
    /// <param name="record">The points.</param>
    /// <param name="unit">Their unit.</param>
    /// <param name="axis">Where they lie.</param>
    /// <param name="sections">So many equal sections; null to split where u changes.</param>
    /// <param name="spans">The parts that the user chose.</param>
    public static Banded Of(UncertainRecord record, string? unit, RecordAxis axis, int? sections, IEnumerable<Range> spans)
    {
        int parts = Math.Min(sections ?? 1, axis.Count);
        int Edge(int part) => (int)((long)part * axis.Count / parts);
        IEnumerable<Range> ranges =
            sections is null ? record.Sections() : Enumerable.Range(0, parts).Select(part => Edge(part)..Edge(part + 1));
        return new(
            unit, axis, record.Maximum(..), record.Comprehensive(..), [.. ranges.Select(range => Section.Of(record, axis, range))],
            [.. spans.Select(range => Section.Of(record, axis, range))], record.Values, record.U);
    }

    /// <summary>One edge of a band.</summary>
    public double[] Edge(int multiple) => [.. Values.Zip(U, (value, u) => value + (multiple * u))];
}
