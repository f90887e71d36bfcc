using Instrument.Core.Readings;

namespace Instrument.Service.Feeds;

/// <summary>Takes one channel's readings, from one thread at a time. It need not know what they come from.</summary>
internal interface IChannelSink
{
    /// <summary>Readings in consecutive slots, valid during the call only: NaN for an invalid one, +∞ for an overload.</summary>
    void Add(SlotPosition stamp, ReadOnlySpan<double> readings);

    /// <summary>Counts readings that never came. The next stamp shows where they are missing.</summary>
    void Lose(long readings);
}
