using Instrument.Core.Readings;
using Instrument.Statistics;

namespace Instrument.Engine.Views;

/// <summary>A copy of a channel's latest slots.</summary>
/// <param name="Values">Oldest first, less the null. NaN is a hole, and +∞ an overload.</param>
/// <param name="Newest">When the last was taken.</param>
/// <param name="Options">How they are analysed, with their interval.</param>
public sealed record WindowSlots(ReadOnlyMemory<double> Values, DateTimeOffset? Newest, AnalysisOptions Options)
{
    /// <summary>How many slots the window had taken in all, with the last of these.</summary>
    public long End { get; init; }

    /// <summary>When the first was taken.</summary>
    public DateTimeOffset? Since => Newest?.AddSeconds(-(Values.Length - 1) * (Options.SampleInterval ?? 0));

    /// <summary>A copy that is fit for analysis: it begins with a reading, and every hole is NaN.</summary>
    public Memory<double> Prepare(out Holes holes) => Holes.Prepare(Values.ToArray(), out holes);
}
