using Instrument.Acquisition.Devices;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>Adds the flags that only the side that takes the readings can raise.</summary>
internal static class LiveFlags
{
    public static Analysis With(this Analysis analysis, Flag? flag) => flag is null ? analysis : analysis with { Flags = [flag, .. analysis.Flags] };

    public static Analysis With(this Analysis analysis, Holes holes) => analysis
        .With(holes.Missing > 0 ? SourceFlags.Gaps(holes.Missing) : null)
        .With(holes.Overloads > 0 ? SourceFlags.Overload(holes.Overloads) : null);

    public static Analysis With(this Analysis analysis, SamplingStatistics? timing) => analysis.With(timing switch
    {
        { PolledTooFast: true } => SourceFlags.Irregular("The device is asked for readings faster than it makes them"),
        { IsIrregular: true } => SourceFlags.Irregular($"The time between readings varies by {timing.Jitter / timing.Interval:P0}"),
        _ => null,
    });
}
